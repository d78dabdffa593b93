using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// Collects the events of one scan in batches. It completes each batch with what mutes and flags say of it, and hands it to the
/// <see cref="AlertCommitter"/>.
/// </summary>
internal sealed class AlertWriter(
    Snapshot snapshot, AlertSettings alertSettings, EndingFlags endingFlags, AlertCommitter committer, DateTimeOffset now)
{
    private readonly HashSet<CaseSubject> changedSubjects = [];
    private List<AlertUpdate> batch = [];

    public DateTimeOffset Now => now;

    public int Raised { get; private set; }

    public int Resolved { get; private set; }

    /// <summary>Those whose alerts have had an event that may matter to their case.</summary>
    public IReadOnlyCollection<CaseSubject> ChangedSubjects => changedSubjects;

    /// <param name="enterprise">Null if the alert is about the cohort.</param>
    public void Raise(Rule rule, EnterpriseView? enterprise, CohortId cohort, Quarter period, Cause cause, Evidence evidence)
    {
        Start(new(rule.Id, rule.Name, rule.Severity, enterprise?.Code, enterprise?.Name, cohort.Text, period, cause, evidence)
        {
            By = AlertEvent.Scan,
            At = now,
        });
    }

    /// <summary>The group's name is the alert's too, so that a program which knows nothing of groups can say whom it is about.</summary>
    public void RaiseForGroup(Rule rule, string group, Quarter period, Cause cause, Evidence evidence)
    {
        Start(new(rule.Id, rule.Name, rule.Severity, Enterprise: null, Name: group, Cohort: "", period, cause, evidence)
        {
            Group = group,
            By = AlertEvent.Scan,
            At = now,
        });
    }

    /// <summary>The alert is named for the cell, as one about a group is for the group.</summary>
    public void RaiseForCell(Rule rule, ReviewCell cell, Quarter period, Cause cause, Evidence evidence)
    {
        var name = CellWording.Name(cell);
        Start(new(rule.Id, rule.Name, rule.Severity, Enterprise: null, name, Alert.CohortOf(cell), period, cause, evidence)
        {
            Cell = cell,
            By = AlertEvent.Scan,
            At = now,
        });
    }

    /// <summary>Records that the condition still holds, with that reading.</summary>
    public void Hold(Alert open, Reading reading) =>
        Record(open, new AlertHeld(reading.Period, reading.Value.FiniteOrNull()) { By = AlertEvent.Scan, At = now });

    /// <summary>Gives the alert the present name and severity of its rule.</summary>
    public Alert Relabel(Alert open, Rule rule)
    {
        if (open.RuleName == rule.Name && open.Severity == rule.Severity)
            return open;

        var relabelled = new AlertRelabelled(rule.Name, rule.Severity) { By = AlertEvent.Scan, At = now };
        Record(open, relabelled);
        return open.After(relabelled);
    }

    public void Worsen(Alert open, AlertReading reading) => Record(open, new AlertWorsened(reading) { By = AlertEvent.Scan, At = now });

    public void Resolve(Alert open, Ending ending, Cause cause, Quarter? period = null, double? value = null) =>
        Record(open, new AlertResolved(ending, cause, period, value) { By = AlertEvent.Scan, At = now });

    public void Record(Alert alert, AlertEvent change)
    {
        batch.Add(new(alert, change));
        if (change is not (AlertHeld or AlertLapsed or AlertUnmuted))
            changedSubjects.Add(alert.Subject);
        if (change is AlertResolved)
            Resolved++;
    }

    /// <summary>Sends the notifications that were kept back by mutes which have now ended. All else must be committed first.</summary>
    /// <param name="codes">The only enterprises that a mute can have stopped covering. Null if that can be any subject.</param>
    public async Task NotifyOfUnmutedAsync(string[]? codes, CancellationToken cancellation)
    {
        await using var committed = snapshot.Session.DocumentStore.QuerySession(snapshot.Session.TenantId);
        var untold = await AlertRows.UntoldAsync(committed, codes, cancellation);
        foreach (var ids in untold.Chunk(AlertLock.BatchSize))
        {
            var alerts = await committed.LoadManyAsync<Alert>(cancellation, ids);
            var mutes = await MutesInForce.LoadAsync(snapshot.Session, alertSettings, alerts, now, cancellation);
            foreach (var alert in alerts.Where(alert => !mutes.Covers(alert)).OrderBy(alert => alert.Id))
                Record(alert, new AlertUnmuted { By = AlertEvent.Scan, At = now });
            await CommitIfFullAsync(cancellation);
        }
    }

    /// <summary>The commit goes on while the scan evaluates further.</summary>
    public Task CommitIfFullAsync(CancellationToken cancellation) =>
        batch.Count < AlertLock.BatchSize ? Task.CompletedTask : HandOverAsync(cancellation);

    /// <summary>Returns when every event so far is stored.</summary>
    public async Task CommitAllAsync(CancellationToken cancellation)
    {
        if (batch.Count > 0)
            await HandOverAsync(cancellation);
        await committer.WaitAsync();
    }

    /// <summary>The id has the present time, and not the scan's start, so that a long scan fills each index from one end.</summary>
    private void Start(AlertRaised raised)
    {
        Record(Alert.From(Guid.CreateVersion7(), raised), raised);
        Raised++;
    }

    private async Task HandOverAsync(CancellationToken cancellation)
    {
        var full = batch;
        batch = [];

        var mutes = await MutesInForce.LoadAsync(snapshot.Session, alertSettings, full.Select(update => update.Alert), now, cancellation);
        await endingFlags.LoadAsync(full, cancellation);
        var completed = full.ConvertAll(update => update with { Event = Complete(update, mutes) });
        await endingFlags.CommitAsync(cancellation);
        await committer.AddAsync(completed, cancellation);
    }

    private AlertEvent Complete(AlertUpdate update, MutesInForce mutes) => update.Event switch
    {
        AlertRaised raised when mutes.Covers(update.Alert) => raised with { Muted = true },
        AlertResolved end => end with
        {
            Muted = update.Alert.NotificationPending || mutes.Covers(update.Alert),
            Flags = endingFlags.For(update.Alert, end),
        },
        var other => other,
    };
}
