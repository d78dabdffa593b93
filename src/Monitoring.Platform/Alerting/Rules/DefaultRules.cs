using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>
/// What a new tenant starts with. They are not stored, so a released one must never change. To add one, list it under a new edition
/// and raise <see cref="TenantCreated.CurrentEdition"/>. Tenants of earlier editions then have it turned off, and are offered it.
/// </summary>
internal static class DefaultRules
{
    private const string BankruptcyWarning = "bankruptcy_warning";

    private static readonly Rule[] FirstRelease =
    [
        new(
            "critical-state", "Critical state",
            new(ConditionKind.Method) { Method = BankruptcyWarning, Level = Level.Crisis },
            new Scope(), AlertSeverity.Critical),
        new(
            "broad-crisis", "Broad crisis",
            new(ConditionKind.Several)
            {
                AtLeast = 4,
                Methods = [BankruptcyWarning, "financial_potential", "life_cycle", "dynamic_normative", "stability_9"],
            },
            new Scope(), AlertSeverity.Critical),
        new(
            "sharp-fall", "Sharp fall",
            new(ConditionKind.Fall) { Method = BankruptcyWarning, By = 0.25, Over = Interval.Year },
            new Scope(), AlertSeverity.Warning),
        new(
            "sector-crisis", "Sector in crisis",
            new(ConditionKind.CohortShare) { Method = BankruptcyWarning, Share = 0.25 },
            new Scope(), AlertSeverity.Warning),
        new("overdue", "Statement overdue", new(ConditionKind.Overdue), new Scope(), AlertSeverity.Warning),
    ];

    private static readonly Rule[] OnTheRating =
    [
        new(
            "rating-crisis", "Rating at crisis",
            new(ConditionKind.Method) { Method = Rating.MethodId, Level = Level.Crisis },
            new Scope(), AlertSeverity.Critical) { MeansBuiltInRating = true, Subjects = RuleSubjects.Both },
        new(
            "downgrade", "Downgrade",
            new(ConditionKind.Fall) { Method = Rating.MethodId, By = 0.15, Over = Interval.Year },
            new Scope(), AlertSeverity.Warning) { MeansBuiltInRating = true, Subjects = RuleSubjects.Both },
    ];

    private static readonly Rule[] OnCovenants =
    [
        new(
            "covenant-breach", "Covenant breached",
            new(ConditionKind.Covenant) { State = CovenantState.Breached },
            new Scope(), AlertSeverity.Critical) { Subjects = RuleSubjects.Both },
        new(
            "covenant-near", "Covenant near its bound",
            new(ConditionKind.Covenant) { State = CovenantState.Near },
            new Scope(), AlertSeverity.Warning) { Subjects = RuleSubjects.Both },
    ];

    /// <summary>The rules that each edition added, from edition 0.</summary>
    private static readonly Rule[][] ByEdition = [FirstRelease, [.. OnTheRating, .. OnCovenants]];

    public static IEnumerable<Rule> All => ByEdition.SelectMany(rules => rules);

    public static IEnumerable<Rule> AddedAfter(int edition) => ByEdition.Skip(edition + 1).SelectMany(rules => rules);
}
