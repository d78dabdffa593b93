using System.Text.Json.Serialization;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Official;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Rules;

public enum ConditionKind
{
    /// <summary>A method at or below a level, a grade or a score.</summary>
    Method,

    /// <summary>A ratio below or above a bound.</summary>
    Ratio,

    /// <summary>At least so many of several methods at crisis.</summary>
    Several,

    /// <summary>A score's fall over a quarter or a year.</summary>
    Fall,

    /// <summary>The share of a cohort at crisis.</summary>
    CohortShare,

    /// <summary>A statement overdue by the filing calendar.</summary>
    Overdue,

    /// <summary>A key amount below or above a bound, in the tenant's currency.</summary>
    Amount,

    /// <summary>An open flag on a statement that the latest scores rest on.</summary>
    Flag,

    /// <summary>A covenant that is breached, or near its bound.</summary>
    Covenant,

    /// <summary>A funding gap within a year, under a scenario.</summary>
    FundingGap,

    /// <summary>A covenant that a scenario breaches within a year.</summary>
    BreachAhead,

    /// <summary>The share of liabilities at crisis in a cell of the review, or its rise over a year.</summary>
    CellShare,
}

public enum Interval
{
    Quarter,
    Year,
}

/// <summary>What a rule looks for. Each kind takes only its own fields.</summary>
public sealed record Condition([property: JsonRequired] ConditionKind Kind)
{
    private const JsonIgnoreCondition IfUnset = JsonIgnoreCondition.WhenWritingNull;

    /// <summary>For method, fall, cohort_share and cell_share.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public string? Method { get; init; }

    /// <summary>For method: this level or worse.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public Level? Level { get; init; }

    /// <summary>For method: this grade or worse.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public string? Grade { get; init; }

    /// <summary>For method: this score or less.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? Score { get; init; }

    /// <summary>For ratio, with below or above.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public string? Ratio { get; init; }

    /// <summary>For amount, with below or above: the id of a key amount, such as money_at_risk.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public string? Amount { get; init; }

    [JsonIgnore(Condition = IfUnset)]
    public double? Below { get; init; }

    /// <summary>For funding_gap, it is in the tenant's currency, and 0 unless set.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? Above { get; init; }

    /// <summary>For several, with at_least.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public IReadOnlyList<string>? Methods { get; init; }

    [JsonIgnore(Condition = IfUnset)]
    public int? AtLeast { get; init; }

    /// <summary>For fall: by this much or more. For cell_share: a rise of this much or more in a year, from 0 to 1.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? By { get; init; }

    /// <summary>For fall.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public Interval? Over { get; init; }

    /// <summary>For cohort_share: this share or more of the members that have the score. For cell_share: of their liabilities.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public double? Share { get; init; }

    /// <summary>For funding_gap and breach_ahead: the id of a scenario. The baseline unless set.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public string? Scenario { get; init; }

    /// <summary>For cell_share: the enterprises that have all these labels. All enterprises unless set.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public ReviewCell? Cell { get; init; }

    /// <summary>For cell_share: splits the cell by this, and watches each part on its own.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public Dimension? Each { get; init; }

    /// <summary>For flag: only flags of this kind. Any kind unless set.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public FlagKind? Flag { get; init; }

    /// <summary>For covenant: breached or near.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public CovenantState? State { get; init; }

    /// <summary>Whether it needs neither peers nor filings of its own, so that a group's statement can meet it.</summary>
    public bool AppliesToGroups(Engine engine) => Kind switch
    {
        ConditionKind.Ratio or ConditionKind.Amount or ConditionKind.Covenant => true,
        ConditionKind.FundingGap or ConditionKind.BreachAhead => true,
        ConditionKind.Method or ConditionKind.Fall => ScoresGroups(Method, engine),
        ConditionKind.Several => (Methods ?? []).All(id => ScoresGroups(id, engine)),
        _ => false,
    };

    /// <summary>A rule's margin in the units of the value. For money, the margin is a share of the bound.</summary>
    public double DistanceOf(double margin) => IsOnMoney() ? margin * Math.Abs(Below ?? Above ?? 0) : margin;

    /// <summary>Whether its value and bound are in the tenant's currency.</summary>
    public bool IsOnMoney() => Kind is ConditionKind.Amount or ConditionKind.FundingGap;

    /// <summary>The scenario that funding_gap or breach_ahead runs on.</summary>
    public string ScenarioId() => Scenario ?? ReadyScenarios.BaselineId;

    public bool SaysTheSameAs(Condition other) =>
        this with { Methods = other.Methods } == other && (Methods ?? []).SequenceEqual(other.Methods ?? []);

    private static bool ScoresGroups(string? id, Engine engine) =>
        engine.Methods.Any(method => method.Id == id && method.NormNames.Count == 0 && method is not BorrowerClass);
}
