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
    /// <param name="search">Part of a code or name, in any letter case.</param>
    public static async Task<Page<EnterpriseView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, ScoreReader scores,
        CancellationToken cancellation, string? search = null, string? cohort = null, string? group = null,
        string? tag = null, bool? peer = null, bool? closed = null)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var filter = new EnterpriseFilter(caller.Enterprises, search, snapshot.Engine.CohortNamed(cohort), group, tag, peer, closed);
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
        return caller.MaySee(code) && await snapshot.EnterprisesAsync(new([code]), cancellation) is [var found]
            ? found
            : EnterpriseFailures.NoSuchEnterprise;
    }
}
