using Marten;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>With no rule, enterprise, cohort or group, it mutes the whole tenant.</summary>
/// <param name="Until">When it ends: within a year.</param>
/// <param name="Cohort">A NACE or KVED class, division or section letter, a sector's text, or a cohort's id.</param>
/// <param name="Group">The group whose own alerts are muted. Those of its members are not.</param>
public sealed record CreateMute(
    string? Reason, DateTimeOffset? Until, string? Rule = null, string? Enterprise = null, string? Cohort = null, string? Group = null)
{
    /// <summary>The sector as it is stored, which does not depend on how cohorts are drawn.</summary>
    internal string? Sector => Cohort is null ? null : Sectors.CohortOf(Labels.Tidy(Cohort), CohortBy.Class);

    /// <summary>Why the mute could match no alert. Null if it could.</summary>
    internal async Task<Failure?> WhyUnmatchableAsync(IDocumentSession session, AlertSettings alertSettings, CancellationToken cancellation)
    {
        var rule = Rule is null ? null : alertSettings.Find(Rule);
        if (Rule is not null && rule is null)
            return Failure.Invalid("rule", "mute-rule-unknown", "rule must be the id of one of the tenant's rules.");
        if (Cohort is not null && Labels.Tidy(Cohort) is null)
            return Failure.Invalid("cohort", "mute-sector-blank", "cohort is blank. Leave it out to cover every sector.");

        if (Group is not null)
            return await CheckGroupAsync(session, Group, rule, cancellation);
        if (Enterprise is not null)
            return await CheckEnterpriseAsync(session, Enterprise, rule, cancellation);
        return Sector is null ? null : await CheckSectorAsync(session, Sector, cancellation);
    }

    private static async Task<Failure?> CheckSectorAsync(IQuerySession session, string sector, CancellationToken cancellation)
    {
        // A code or a section's letter is a real sector, even before any enterprise has filed under it.
        if (Sectors.CohortOf(sector, CohortBy.Section) is [>= 'a' and <= 'u'])
            return null;

        bool HasSector(EnterpriseView enterprise) => IsIn(sector, enterprise.Sector) || enterprise.Cohort == sector;
        if (await EnterpriseProbe.AnyAsync(session, new EnterpriseFilter(), HasSector, cancellation))
            return null;

        return Failure.Invalid(
            "cohort", "mute-sector-unknown",
            $"No enterprise has the sector '{sector}', so this would mute nothing. "
            + $"Give a code such as 01 or 01.11, a section's Latin letter such as A, or a sector's text as it was filed.");
    }

    private static bool IsIn(string sector, string? filed) => Sectors.Closeness(sector, filed) > 0;

    private async Task<Failure?> CheckGroupAsync(IQuerySession session, string group, Rule? rule, CancellationToken cancellation)
    {
        if (Enterprise is not null || Cohort is not null)
        {
            return Failure.Invalid(
                "group", "mute-group-not-alone", "An alert about a group has no enterprise or sector, so this would mute nothing.");
        }

        if (rule is { Subjects: RuleSubjects.Enterprises })
        {
            return Failure.Invalid(
                "group", "mute-rule-without-groups", $"The rule '{rule.Id}' watches no groups, so naming one would mute nothing.");
        }

        var members = await EnterpriseRows.FindAsync(session, new(Group: group), cancellation);
        if (members.Count == 0)
            return Failure.Invalid("group", "mute-group-unknown", "group must be the name of one of the tenant's groups.");
        return null;
    }

    private async Task<Failure?> CheckEnterpriseAsync(IDocumentSession session, string code, Rule? rule, CancellationToken cancellation)
    {
        var enterprise = await EnterpriseStreams.LoadAsync(session, code, cancellation);
        if (enterprise.Version == 0)
        {
            return Failure.Invalid(
                "enterprise", "mute-enterprise-unknown", "enterprise must be the code of one of the tenant's enterprises.");
        }

        if (rule is { IsAboutCohorts: true } or { IsAboutCells: true })
        {
            return Failure.Invalid(
                "enterprise", "mute-rule-about-cohorts",
                $"The rule '{rule.Id}' raises alerts about cohorts, so naming an enterprise would mute nothing.");
        }

        if (Sector is { } sector && !IsIn(sector, enterprise.Sector) && sector != Sectors.CohortOf(enterprise.Sector, CohortBy.All))
        {
            return Failure.Invalid(
                "cohort", "mute-enterprise-outside-sector", $"'{code}' is not in the sector '{sector}', so this would mute nothing.");
        }

        return null;
    }
}
