using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Covenants;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>A part of a score, or a figure in a ratio.</summary>
/// <param name="Points">What the method made of the value.</param>
public sealed record Indicator(string Id, string Name, double? Value, ValueState State, double? Points = null);

public sealed record MethodEvidence(string Method, string Name, double? Score, string? Grade, Level? Level);

public sealed record MemberEvidence(string Enterprise, string? Name, double Score);

/// <summary>The built-in rating of an enterprise, when an alert on it was raised.</summary>
/// <param name="Points">From 0 to 100.</param>
/// <param name="ChanceOfFailure">Within a year, as a fraction. It is indicative.</param>
/// <param name="Reasons">The factors that lose most points, in words and money.</param>
public sealed record RatingEvidence(string Grade, double Points, double ChanceOfFailure, IReadOnlyList<UserMessage> Reasons)
{
    /// <summary>In the evidence's currency.</summary>
    public double? Liabilities { get; init; }
}

/// <summary>A covenant and its test, when an alert on it was raised.</summary>
/// <param name="Headroom">As a share. Null where no share says how far the value is from the bound.</param>
public sealed record CovenantEvidence(
    Guid Id, string Name, string? Lender, CovenantTerms Terms, CovenantState State, double? Headroom, MoneyHeadroom? MoneyHeadroom)
{
    internal static CovenantEvidence Of(Covenant covenant, CovenantResult test) =>
        new(covenant.Id, covenant.Name, covenant.Lender, covenant.Terms, test.State, test.Headroom, test.MoneyHeadroom);
}

/// <summary>Why an alert was raised, as things then stood.</summary>
/// <param name="Since">The quarter since which the condition had held.</param>
/// <param name="Value">The score, ratio, amount, count, fall or share that it looks at; or the number of statements overdue.</param>
/// <param name="Bound">Null if the method's grades are no fixed bands of its score.</param>
public sealed record Evidence(Condition Condition, Quarter Since, double? Value, ValueState State, double? Bound)
{
    /// <summary>The name of the method, ratio or amount.</summary>
    public string? Measure { get; init; }

    /// <summary>The currency of the indicators that are amounts. For a condition on an amount, that of its value and bound.</summary>
    public string? Currency { get; init; }

    /// <summary>The verdict of each method that the condition names.</summary>
    public IReadOnlyList<MethodEvidence> Methods { get; init; } = [];

    /// <summary>Left out unless the condition is on the built-in rating, or on its fall.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RatingEvidence? Rating { get; init; }

    /// <summary>Left out unless the condition is on covenants.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CovenantEvidence? Covenant { get; init; }

    /// <summary>Left out unless the condition is funding_gap or breach_ahead.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AheadEvidence? Ahead { get; init; }

    /// <summary>Left out unless the condition is cell_share.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CellEvidence? Cell { get; init; }

    /// <summary>The three parts or figures that weigh most.</summary>
    public IReadOnlyList<Indicator> Indicators { get; init; } = [];

    /// <summary>Members of the cohort. For an alert about a cohort, those that have the score.</summary>
    public int? Peers { get; init; }

    /// <summary>For an alert about a cohort: its members at crisis.</summary>
    public int? AtCrisis { get; init; }

    /// <summary>For an alert about a cohort: the three lowest scores among the enterprises that the rule covers.</summary>
    public IReadOnlyList<MemberEvidence> Worst { get; init; } = [];

    /// <summary>The open flags that the enterprise's scores rested on. Left out if there were none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Flag>? Flags { get; init; }

    /// <summary>For an overdue statement: the last day on which it was in time.</summary>
    public DateOnly? Due { get; init; }

    internal IEnumerable<string> MethodsAtCrisis => Methods.Where(method => method.Level == Level.Crisis).Select(method => method.Method);

    /// <summary>
    /// The indicators are the items of a ratio, or else the parts of the first method at crisis, or else those of the first method.
    /// </summary>
    public Unit UnitOf(Indicator indicator)
    {
        if (Methods.Count == 0)
            return Units.Of(indicator.Id);

        var leading = Methods.FirstOrDefault(method => method.Level == Level.Crisis) ?? Methods[0];
        return Units.Of(leading.Method, indicator.Id);
    }
}
