namespace Monitoring.Analysis.Scenarios;

/// <summary>
/// The shocks and assumptions that apply to one enterprise, with none left unset. <see cref="ScenarioTerms"/> says what each means.
/// </summary>
public sealed record Shocks
{
    /// <summary>No shock, under the default assumptions.</summary>
    public static Shocks None { get; } = new();

    public double Volume { get; init; }

    public double Prices { get; init; }

    public double Costs { get; init; }

    public double Interest { get; init; }

    public double Devaluation { get; init; }

    public double ReceivableDays { get; init; }

    public double VariableShare { get; init; } = 0.7;

    public double TaxRate { get; init; } = 0.18;

    public double ForeignDebtShare { get; init; }

    public double Payout { get; init; }

    /// <summary>The same assumptions with no shock: a year of the same results.</summary>
    public Shocks Baseline() => new()
    {
        VariableShare = VariableShare,
        TaxRate = TaxRate,
        ForeignDebtShare = ForeignDebtShare,
        Payout = Payout,
    };

    /// <summary>These, with whatever the terms set.</summary>
    public Shocks With(ScenarioTerms terms) => new()
    {
        Volume = terms.Volume ?? Volume,
        Prices = terms.Prices ?? Prices,
        Costs = terms.Costs ?? Costs,
        Interest = terms.Interest ?? Interest,
        Devaluation = terms.Devaluation ?? Devaluation,
        ReceivableDays = terms.ReceivableDays ?? ReceivableDays,
        VariableShare = terms.VariableShare ?? VariableShare,
        TaxRate = terms.TaxRate ?? TaxRate,
        ForeignDebtShare = terms.ForeignDebtShare ?? ForeignDebtShare,
        Payout = terms.Payout ?? Payout,
    };
}
