using System.Text.Json.Serialization;

namespace Monitoring.Analysis.Scenarios;

/// <summary>Shocks and assumptions, for all, for a sector or for one enterprise. Shares are fractions: -0.2 is a fall of 20%.</summary>
public record ScenarioTerms
{
    private protected const JsonIgnoreCondition IfUnset = JsonIgnoreCondition.WhenWritingNull;

    /// <summary>The change in the quantity sold.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? Volume { get; init; }

    /// <summary>The change in selling prices.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? Prices { get; init; }

    /// <summary>The change in the prices of inputs.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? Costs { get; init; }

    /// <summary>The rise in the rate on all borrowing: 0.05 is five percentage points.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? Interest { get; init; }

    /// <summary>The rise in the price of foreign currency.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? Devaluation { get; init; }

    /// <summary>How many days longer customers take to pay.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? ReceivableDays { get; init; }

    /// <summary>The share of cash costs that follows the quantity sold. 0.7 unless set.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? VariableShare { get; init; }

    /// <summary>The tax on a change in profit. 0.18 unless set.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? TaxRate { get; init; }

    /// <summary>The share of borrowing that is owed in foreign currency.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? ForeignDebtShare { get; init; }

    /// <summary>The share of a profit that is paid to the owners.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? Payout { get; init; }
}
