using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>In rising order.</summary>
public enum AlertSeverity
{
    Info,
    Warning,
    Critical,
}

/// <summary>Whose statements a rule watches. Only a condition that needs no peers can watch a group's.</summary>
public enum RuleSubjects
{
    Enterprises,
    Groups,
    Both,
}

/// <summary>Each field that is set must match. With none, it is every watched enterprise.</summary>
/// <param name="Sector">A NACE or KVED class, division or section letter, or a sector's text.</param>
public sealed record Scope(string? Sector = null, string? Group = null, string? Tag = null, IReadOnlyList<string>? Enterprises = null)
{
    internal bool Covers(EnterpriseView enterprise) =>
        enterprise is { Peer: false, Closed: false }
        && (Group is null || enterprise.Group == Group)
        && (Tag is null || enterprise.Tags.Contains(Tag))
        && (Enterprises is null || Enterprises.Contains(enterprise.Code))
        && (Sector is null || Sectors.Closeness(Sector, enterprise.Sector) > 0);

    /// <summary>A group has no sector and no tags, and is none of the listed enterprises.</summary>
    internal bool CoversGroup(string name) => this == new Scope(Group: Group) && (Group is null || Group == name);
}

/// <param name="Quarters">How many consecutive quarters the condition must hold.</param>
/// <param name="Margin">How far back past its bound a value must be for the alert to resolve.</param>
public sealed record Rule(
    string Id, string Name, Condition Condition, Scope Scope, AlertSeverity Severity, int Quarters = 1, double Margin = Gauge.UsualMargin,
    bool Enabled = true)
{
    /// <summary>
    /// True for a default rule on the rating, until it is given another method. A tenant's own method can have the id <c>rating</c>
    /// too, and this tells the rules on the one from those on the other.
    /// </summary>
    public bool MeansBuiltInRating { get; init; }

    /// <summary>A rule of release 0.1.0 lacks the field, and so raises nothing for the groups that its tenant already has.</summary>
    public RuleSubjects Subjects { get; init; }

    internal bool IsAboutCohorts => Condition.Kind == ConditionKind.CohortShare;

    internal bool IsAboutCovenants => Condition.Kind == ConditionKind.Covenant;

    internal bool IsAboutCells => Condition.Kind == ConditionKind.CellShare;

    internal bool LooksAhead => Condition.Kind is ConditionKind.FundingGap or ConditionKind.BreachAhead;

    /// <summary>False for the kinds that find their own subjects, and are not read off a cohort's or a group's scores.</summary>
    internal bool ReadsScores => !IsAboutCovenants && !IsAboutCells && !LooksAhead;

    internal bool WatchesGroupScores => Subjects != RuleSubjects.Enterprises && ReadsScores;

    internal bool Covers(EnterpriseView enterprise) => Subjects != RuleSubjects.Groups && Scope.Covers(enterprise);

    internal bool CoversGroup(string name, Engine engine) =>
        Subjects != RuleSubjects.Enterprises && Scope.CoversGroup(name) && Condition.AppliesToGroups(engine);

    /// <summary>Whether the tenant's own method has taken the id of the rating that this rule is about.</summary>
    internal bool HasLostTheRating(Engine engine) => MeansBuiltInRating && engine.IndexOfBuiltIn(Rating.MethodId) < 0;
}
