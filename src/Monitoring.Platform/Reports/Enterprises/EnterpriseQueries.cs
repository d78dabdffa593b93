using Microsoft.AspNetCore.Mvc;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Enterprises;

public static class EnterpriseQueries
{
    /// <param name="search">Part of a code or name, in any letter case, with or without accents.</param>
    /// <param name="includeEmpty">Also list those that have neither a statement nor a name, as after undoing their import.</param>
    public static async Task<Page<EnterpriseView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, ScoreReader scores,
        CancellationToken cancellation, string? search = null, string? cohort = null, string? group = null,
        string? tag = null, bool? peer = null, bool? closed = null, [FromQuery(Name = "include_empty")] bool includeEmpty = false)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var cohortId = snapshot.Engine.CohortNamed(cohort);
        var filter = new EnterpriseFilter(caller.Enterprises, search, cohortId, group, tag, peer, closed) { HidesEmpty = !includeEmpty };
        var rows = await EnterpriseRows.FindAsync(snapshot.Session, filter, cancellation, paging.After<string>(), paging.Size + 1);
        return paging.Of(rows, row => row.Code);
    }

    /// <param name="asOf">As it stood at this instant.</param>
    public static async Task<Answer<EnterpriseView>> GetAsync(
        string code, Requires<Can.Read> access, ScoreReader scores, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        if (!caller.MaySee(code))
            return EnterpriseFailures.NoSuchEnterprise;

        var found = await snapshot.EnterprisesAsync(new EnterpriseFilter([code]), cancellation);
        if (found is not [var enterprise])
            return EnterpriseFailures.NoSuchEnterprise;
        if (!caller.Role.Has(Permission.ReadPeers))
            return enterprise;
        return await enterprise.WithOwnershipAsync(snapshot.Session, asOf, cancellation);
    }
}
