using JasperFx.Events;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.History;

public static class ListHistory
{
    /// <summary>The latest first.</summary>
    /// <param name="period">Only the events of this quarter's statement.</param>
    /// <param name="asOf">Only the events up to this instant.</param>
    /// <param name="cases">Whether to list the events of its case too. A submitter may not.</param>
    public static async Task<Answer<Page<HistoryEntry>>> HandleAsync(
        string code, [AsParameters] Paging paging, Requires<Can.Read> access, ScoreReader scores,
        CancellationToken cancellation, Quarter? period = null, [FromQuery(Name = "as_of")] AsOf? asOf = null, bool cases = false)
    {
        var caller = access.Check();
        if (cases && !caller.Role.Has(Permission.ReadPeers))
            return Permissions.Refusal;

        await using var live = await scores.OpenAsync(caller.Tenant, cancellation);
        if (!caller.MaySee(code))
            return EnterpriseFailures.NoSuchEnterprise;

        var streams = await EnterpriseStreams.EventsAsync(live.Session, [code], cancellation);
        var changes = ChangesOf(code, asOf?.Known(streams[code]) ?? streams[code]);
        var proposals = await ProposalStreams.LoadAsync(live.Session, code, cancellation, asOf);
        var ofProposals = proposals.Events.Select(recorded => Beside(changes, code, recorded)).ToList();
        if (changes.Count + ofProposals.Count == 0)
            return EnterpriseFailures.NoSuchEnterprise;

        if (cases && changes.Count > 0)
        {
            var ofCase = await CaseStreams.EventsAsync(live.Session, new CaseSubject(SubjectKind.Enterprise, code), cancellation);
            var unchanged = changes[^1].After;
            changes.AddRange((asOf?.Known(ofCase) ?? ofCase).Select(recorded => new StateChange(unchanged, recorded, unchanged)));
        }

        changes.AddRange(ofProposals);

        // Only sequence numbers give an order across several streams.
        long PlaceOf(StateChange change) => cases || ofProposals.Count > 0 ? change.Event.Sequence : change.Event.Version;

        var lastListed = paging.After<long?>() ?? long.MaxValue;
        var wanted = changes
            .OrderByDescending(PlaceOf)
            .Where(change => PlaceOf(change) < lastListed)
            .Select(change => (Change: change, Entry: HistoryEntry.Of(change.Before, change.Event, change.After)))
            .Where(pair => period is null || pair.Entry.Period == period);
        var page = paging.Of([.. wanted.Take(paging.Size + 1)], pair => PlaceOf(pair.Change));

        // Scoring a restatement replays its cohort, so it is done only for the entries on this page.
        var replay = scores.ReplayOf(live);
        var entries = new List<HistoryEntry>();
        foreach (var (change, entry) in page.Items)
            entries.Add(entry with { Scores = await ScoreChangesAsync(replay, change, cancellation) });
        return new Page<HistoryEntry>(entries, page.Next);
    }

    private static List<StateChange> ChangesOf(string code, IEnumerable<IEvent> events)
    {
        var changes = new List<StateChange>();
        var state = new EnterpriseState(code);
        foreach (var recorded in events)
        {
            var next = state.ApplyStored(recorded);
            changes.Add(new StateChange(state, recorded, next));
            state = next;
        }

        return changes;
    }

    /// <summary>An event of another stream, with the enterprise as it then stood.</summary>
    private static StateChange Beside(List<StateChange> changes, string code, IEvent recorded)
    {
        var state = changes.FindLast(change => change.Event.Sequence < recorded.Sequence)?.After ?? new EnterpriseState(code);
        return new(state, recorded, state);
    }

    /// <returns>Null unless the event is a restatement.</returns>
    private static async Task<IReadOnlyDictionary<string, ScoreChange>?> ScoreChangesAsync(
        Replay replay, StateChange change, CancellationToken cancellation)
    {
        if (change.Event.Data is not StatementRestated restated)
            return null;

        var period = restated.Statement.Period;
        var snapshot = await replay.AtAsync(AsOf.After(change.Event.Sequence), cancellation);
        var before = await snapshot.SupposeAsync(change.Before.ForScoring(), period, period, cancellation);
        var after = await snapshot.SupposeAsync(change.After.ForScoring(), period, period, cancellation);
        return ScoreChange.Between(before, after);
    }

    private sealed record StateChange(EnterpriseState Before, IEvent Event, EnterpriseState After);
}
