using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>In rising order.</summary>
public enum AlertSeverity
{
    Info,
    Warning,
    Critical,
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
}

/// <param name="Quarters">How many consecutive quarters the condition must hold.</param>
/// <param name="Margin">How far back past its bound a value must be for the alert to resolve.</param>
public sealed record Rule(
    string Id, string Name, Condition Condition, Scope Scope, AlertSeverity Severity, int Quarters = 1, double Margin = Gauge.UsualMargin,
    bool Enabled = true)
{
    private const string BankruptcyWarning = "bankruptcy_warning";

    /// <summary>What every tenant starts with. They are not stored, so a change to them would change existing tenants' rules.</summary>
    internal static Rule[] Defaults { get; } =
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

    internal bool IsAboutCohorts => Condition.Kind == ConditionKind.CohortShare;
}
