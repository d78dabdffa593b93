using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Tuning.Policies;

/// <summary>Where a policy that is valid in itself does not fit the tenant.</summary>
internal static class PolicyNotices
{
    public static IEnumerable<Finding> IdleRules(AlertSettings alertSettings, Engine engine) =>
        from kept in alertSettings.Rules
        where kept.Rule.Enabled && kept.Rule.Condition.Fault(engine) is not null
        select Notice(
            "rule-idle", "methods",
            $"The rule '{kept.Rule.Id}' needs a method or grade that is not in force under this policy. "
            + "It raises nothing, and its open alerts stay open.");

    public static IEnumerable<Finding> Stale(int? edited, int latest) => edited is null || edited == latest
        ? []
        : [Notice(
            "stale-version", "version", $"You edited version {edited}, but the policy is at version {latest}. A save would be refused.")];

    public static IEnumerable<Finding> Unmatched(Policy policy, IReadOnlyList<EnterpriseView> enterprises)
    {
        var sectors = enterprises.Select(enterprise => enterprise.Sector).Distinct().ToList();
        var codes = enterprises.Select(enterprise => enterprise.Code).ToHashSet();
        foreach (var (index, margin) in policy.BankruptcyWarning.SectorMargins.Index())
        {
            if (IsEmpty(margin.Sector))
                yield return NoSector(margin.Sector, $"bankruptcy_warning.sector_margins[{index}]");
        }

        foreach (var (index, normative) in policy.DynamicNormative.Normatives.Index())
        {
            var field = $"dynamic_normative.normatives[{index}]";
            if (normative.Enterprise is { } code && !codes.Contains(code))
                yield return Notice("unknown-enterprise", $"{field}.enterprise", $"'{code}' is no enterprise, so this has no effect.");
            if (normative.Sector is { } sector && IsEmpty(sector))
                yield return NoSector(sector, field);
        }

        bool IsEmpty(string scope) => !sectors.Exists(sector => Sectors.Closeness(scope, sector) > 0);
    }

    private static Finding NoSector(string sector, string field) =>
        Notice("unknown-sector", $"{field}.sector", $"No enterprise is in the sector '{sector}', so this has no effect.");

    private static Finding Notice(string code, string field, string message) => new(Severity.Notice, code, message, field);
}
