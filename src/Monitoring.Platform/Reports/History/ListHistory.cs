using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.History;

public static class ListHistory
{
    /// <summary>The latest first.</summary>
    /// <param name="period">Only the events of this quarter's statement.</param>
    public static async Task<Answer<Page<HistoryEntry>>> HandleAsync(
        string code, [AsParameters] Paging paging, Requires<Can.Read> access, ScoreReader scores,
        CancellationToken cancellation, Quarter? period = null)
    {
        var caller = access.Check();
        await using var live = await scores.OpenAsync(caller.Tenant, cancellation);
        var replay = scores.ReplayOf(live);
        if (!caller.MaySee(code)
            || (await EnterpriseStreams.EventsAsync(live.Session, [code], cancellation))[code].ToList() is not [_, ..] events)
            return EnterpriseFailures.NoSuchEnterprise;

        var state = new EnterpriseState(code);
        var steps = events.ConvertAll(recorded => (Before: state, Event: recorded, After: state = state.Apply(recorded)));
        var last = paging.After<long?>() ?? long.MaxValue;
        var wanted = Enumerable.Reverse(steps).Where(step => step.Event.Version < last)
            .Select(step => (Step: step, Entry: HistoryEntry.Of(step.Before, step.Event, step.After)))
            .Where(pair => period is null || pair.Entry.Period == period);
        var page = paging.Of([.. wanted.Take(paging.Size + 1)], pair => pair.Entry.Number);

        var entries = new List<HistoryEntry>();
        foreach (var ((before, recorded, after), entry) in page.Items)
        {
            if (recorded.Data is not StatementRestated { Statement.Period: var restated })
            {
                entries.Add(entry);
                continue;
            }

            var then = await replay.AtAsync(AsOf.After(recorded.Sequence), cancellation);
            var old = await then.SupposeAsync(before.ForScoring(), restated, restated, cancellation);
            var now = await then.SupposeAsync(after.ForScoring(), restated, restated, cancellation);
            entries.Add(entry with { Scores = ScoreChange.Between(old, now) });
        }

        return new Page<HistoryEntry>(entries, page.Next);
    }
}
