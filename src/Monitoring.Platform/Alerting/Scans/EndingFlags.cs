using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Flags;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// Finds the flags on which the end of an alert rests, so that those who are told of the end hear of them. Where a restatement or
/// withdrawal ended it, that is recorded in the enterprise's stream, and becomes a flag of the statement.
/// </summary>
internal sealed class EndingFlags(Snapshot snapshot, CauseFinder causes, ScanCheckpoint last)
{
    private readonly Dictionary<string, List<EnterpriseEvent>> unwritten = [];
    private ILookup<CaseSubject, Changed>? bySubject;

    /// <summary>Whether this scan has flagged a statement. The scores do not show that until the projection has caught up.</summary>
    public bool HasFlagged { get; private set; }

    /// <summary>
    /// Reads what <see cref="For"/> needs for the ends of one batch. An alert ends on an enterprise's figures only if they have changed
    /// since the last scan, so only those are read.
    /// </summary>
    public async Task LoadAsync(IEnumerable<AlertUpdate> batch, CancellationToken cancellation)
    {
        IEnumerable<Changed> IfFlagsArePossible(string code, IEnumerable<IEvent> stream)
        {
            var events = stream.Where(recorded => recorded.Sequence <= snapshot.Sequence).ToList();
            var enterprise = EnterpriseStreams.Fold(code, events).ForScoring();
            if (enterprise.FlagHistory.Revisions.IsEmpty && !snapshot.Engine.FlagsOf(enterprise).Open.Any())
                return [];

            var seenVersion = events.FindLast(recorded => recorded.Sequence <= last.ScoresSequence)?.Version ?? 0;
            return [new(enterprise, seenVersion, [.. events.Select(recorded => recorded.Data).OfType<RevisionEndedAlert>()])];
        }

        var changedBySubject = new Dictionary<CaseSubject, List<string>>();
        var ends = batch.Where(update => update.Event is AlertResolved end && MayRestOnFlags(update.Alert, end));
        foreach (var subject in ends.Select(update => update.Alert.Subject).Distinct())
        {
            var filers = await FilersOfAsync(subject, snapshot, cancellation);
            changedBySubject[subject] = [.. filers.Where(causes.HasChanged)];
        }

        var codes = changedBySubject.Values.SelectMany(changed => changed).Distinct();
        var loaded = await EnterpriseStreams.SelectAsync(snapshot.Session, codes, IfFlagsArePossible, cancellation);
        var byCode = loaded.ToDictionary(each => each.Enterprise.Code);
        var pairs =
            from subject in changedBySubject
            from code in subject.Value
            where byCode.ContainsKey(code)
            select (Subject: subject.Key, Changed: byCode[code]);
        bySubject = pairs.ToLookup(pair => pair.Subject, pair => pair.Changed);
    }

    /// <summary>Null if the end rests on no open flag.</summary>
    public IReadOnlyList<Flag>? For(Alert open, AlertResolved end)
    {
        if (!MayRestOnFlags(open, end))
            return null;

        var flags = bySubject![open.Subject].SelectMany(changed => FlagsOf(changed, open, end)).ToList();
        return flags.Count == 0 ? null : flags;
    }

    /// <summary>Call it before the ends are committed. A scan that is cut off between the two then loses no flag.</summary>
    public async Task CommitAsync(CancellationToken cancellation)
    {
        if (unwritten.Count == 0)
            return;

        var store = snapshot.Session.DocumentStore;
        await using var writer = await EnterpriseWriter.LockAsync(store, snapshot.Session.TenantId, [.. unwritten.Keys], cancellation);
        foreach (var (code, events) in unwritten)
            writer.Append(code, events);
        await writer.CommitAsync(cancellation);
        unwritten.Clear();
        HasFlagged = true;
    }

    /// <summary>An alert on flags ends because they were mended, and that must not be flagged in its turn.</summary>
    private static bool MayRestOnFlags(Alert open, AlertResolved end) =>
        end.Ending is Ending.Recovered or Ending.Withdrawn && open.Evidence.Condition.Kind != ConditionKind.Flag;

    /// <summary>Those whose own statements the subject's figures are made of. A cohort's share at crisis is no one's doing.</summary>
    private static async Task<IEnumerable<string>> FilersOfAsync(CaseSubject subject, Snapshot snapshot, CancellationToken cancellation)
    {
        if (subject.Kind != SubjectKind.Group)
            return subject.Kind == SubjectKind.Enterprise ? [subject.Id] : [];

        var members = await snapshot.EnterprisesAsync(new(Group: subject.Id), cancellation);
        return members.Select(member => member.Code);
    }

    /// <summary>Also queues the events that say which of its revisions ended the alert.</summary>
    private IEnumerable<Flag> FlagsOf(Changed changed, Alert open, AlertResolved end)
    {
        var enterprise = changed.Enterprise;
        var scored = end.Period ?? enterprise.Ledger.Latest?.Period;
        bool BearsOnEnd(Quarter period) =>
            scored is null || period >= open.Period || ScoreBasis.Includes(enterprise.Ledger, scored.Value, period);

        // A statement that is filed again after a withdrawal has the cause of a new one.
        var revised = enterprise.FlagHistory.Revisions.Values
            .Where(revision => revision.Version > changed.SeenVersion)
            .Select(revision => revision.Period)
            .Where(period => end.Cause == Cause.Restatement ? BearsOnEnd(period) : period == scored);

        var isOfGroup = open.Group is not null;
        var ruleName = isOfGroup ? null : open.RuleName;
        var history = enterprise.FlagHistory;
        foreach (var period in revised.Order())
        {
            history = history.AfterAlertEnded(period, ruleName, changed.SeenVersion);
            Queue(changed, new(period, open.Id, ruleName, changed.SeenVersion) { By = AlertEvent.Scan });
        }

        var flags = snapshot.Engine.FlagsOf(enterprise with { FlagHistory = history }).Open.Where(flag => BearsOnEnd(flag.Period));
        return isOfGroup ? flags.Select(flag => flag with { Member = enterprise.Code }) : flags;
    }

    private void Queue(Changed changed, RevisionEndedAlert ended)
    {
        if (changed.Recorded.Any(known => known.Alert == ended.Alert && known.Period == ended.Period))
            return;

        var code = changed.Enterprise.Code;
        unwritten.TryAdd(code, []);
        unwritten[code].Add(ended);
    }

    /// <param name="SeenVersion">The number of its last event that the scan before this one had seen.</param>
    /// <param name="Recorded">What earlier scans have written in its stream.</param>
    private sealed record Changed(Enterprise Enterprise, long SeenVersion, RevisionEndedAlert[] Recorded);
}
