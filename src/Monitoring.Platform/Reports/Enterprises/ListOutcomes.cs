using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Outcomes;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Enterprises;

public static class ListOutcomes
{
    /// <summary>By code.</summary>
    public static async Task<Page<OutcomeView>> HandleAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, ScoreReader scores,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await scores.CatchUpAsync(caller.Tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var filter = new EnterpriseFilter(caller.Enterprises) { HasFailed = true };
        var rows = await EnterpriseRows.FindAsync(snapshot.Session, filter, cancellation, paging.After<string>(), paging.Size + 1);
        var events = await EnterpriseStreams.EventsAsync(snapshot.Session, rows.Select(row => row.Code), cancellation);
        var outcomes = new List<OutcomeView>();
        foreach (var row in rows)
        {
            // A later event might have cleared the failure that the row shows.
            var projected = events[row.Code].Where(recorded => recorded.Sequence <= snapshot.Sequence);
            var state = EnterpriseStreams.Fold(row.Code, projected);
            outcomes.Add(OutcomeView.Of(state)!);
        }

        return paging.Of(outcomes, outcome => outcome.Enterprise);
    }
}
