using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Tuning.Policies;

/// <summary>Notices about a policy that is valid in itself, but does not fit the tenant.</summary>
internal static class PolicyNotices
{
    public static IEnumerable<Finding> IdleRules(AlertSettings alertSettings, Engine engine) =>
        from saved in alertSettings.Rules
        where saved.Rule.Enabled && saved.Rule.Condition.Fault(engine) is not null
        select IdleRule(saved.Rule.Id);

    public static IEnumerable<Finding> StaleVersion(int? edited, int latest)
    {
        if (edited is null || edited == latest)
            return [];

        var message = UserMessage.Of(
            "policy-preview-stale", $"You edited version {edited}, but the policy is at version {latest}. A save would be refused.");
        return [new Finding(Severity.Notice, "stale-version", message, "version")];
    }

    /// <summary>The sectors and enterprises that the policy names, and that the tenant does not have.</summary>
    /// <param name="sectors">Those of all the tenant's enterprises.</param>
    /// <param name="enterprises">Those that the policy names, as far as the tenant has them.</param>
    public static IEnumerable<Finding> Unmatched(Policy policy, HashSet<string?> sectors, IReadOnlyList<EnterpriseView> enterprises)
    {
        var codes = enterprises.Select(enterprise => enterprise.Code).ToHashSet();
        foreach (var (index, margin) in policy.BankruptcyWarning.SectorMargins.Index())
        {
            if (!HasEnterprises(margin.Sector))
                yield return UnknownSector(margin.Sector, $"bankruptcy_warning.sector_margins[{index}].sector");
        }

        foreach (var (index, normative) in policy.DynamicNormative.Normatives.Index())
        {
            var field = $"dynamic_normative.normatives[{index}]";
            if (normative.Enterprise is { } code && !codes.Contains(code))
                yield return UnknownEnterprise(code, $"{field}.enterprise");
            if (normative.Sector is { } sector && !HasEnterprises(sector))
                yield return UnknownSector(sector, $"{field}.sector");
        }

        bool HasEnterprises(string scope) => sectors.Any(sector => Sectors.Closeness(scope, sector) > 0);
    }

    private static Finding IdleRule(string id)
    {
        var message = UserMessage.Of(
            "policy-leaves-rule-idle",
            $"The rule '{id}' needs a method or grade that is not in force under this policy. "
            + $"It raises nothing, and its open alerts stay open.");
        return new Finding(Severity.Notice, "rule-idle", message, "methods");
    }

    private static Finding UnknownEnterprise(string code, string field)
    {
        var message = UserMessage.Of("policy-enterprise-unmatched", $"'{code}' is no enterprise, so this has no effect.");
        return new Finding(Severity.Notice, "unknown-enterprise", message, field);
    }

    private static Finding UnknownSector(string sector, string field)
    {
        var message = UserMessage.Of("policy-sector-unmatched", $"No enterprise is in the sector '{sector}', so this has no effect.");
        return new Finding(Severity.Notice, "unknown-sector", message, field);
    }
}
