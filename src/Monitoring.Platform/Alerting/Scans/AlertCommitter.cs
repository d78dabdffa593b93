using Marten;
using Marten.Patching;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>An event that a scan has decided on.</summary>
/// <param name="Alert">The state that it was decided on or, for a raising, the new alert.</param>
internal sealed record AlertUpdate(Alert Alert, AlertEvent Event);

/// <summary>
/// Commits a scan's batches of events in their order, while the scan evaluates further. Each commits together with its alerts and the
/// messages about them. The <see cref="AlertLock"/> is held for one batch at a time, so people's commands get in between.
/// </summary>
internal sealed class AlertCommitter(IDocumentStore store, Notifier notifier, string tenant, DateTimeOffset now) : IAsyncDisposable
{
    /// <summary>Enough to keep the database busy while the scan loads its next cohort.</summary>
    private const int MostWaiting = 4;

    private readonly Queue<Task> commits = [];
    private Task last = Task.CompletedTask;

    /// <summary>Whether it has been given any event.</summary>
    public bool HasWritten { get; private set; }

    /// <summary>Waits only if too many batches are waiting already. It throws if an earlier one has failed.</summary>
    public async Task AddAsync(List<AlertUpdate> batch, CancellationToken cancellation)
    {
        var previous = last;
        var isFirst = !HasWritten;
        HasWritten = true;
        last = CommitInTurnAsync();
        commits.Enqueue(last);
        if (commits.Count > MostWaiting)
            await commits.Dequeue();

        async Task CommitInTurnAsync()
        {
            await previous.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            await CommitAsync(batch, isFirst, cancellation);
        }
    }

    /// <summary>Returns when every batch is committed.</summary>
    public Task WaitAsync() => last;

    /// <summary>A scan that has failed must not let its lock go while one of its batches is still being written.</summary>
    public async ValueTask DisposeAsync() => await last.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>
    /// While a mute keeps back an alert's raising, that message will tell of a worsening too. Otherwise the worsening's own is queued,
    /// and a mute holds it there. A relabelling is news only to those who want the alert at its new severity.
    /// </summary>
    private static void Notify(DeliveryBatch deliveries, Alert before, AlertEvent change, Alert after)
    {
        if (change is AlertRaised { Muted: false })
            deliveries.Notify(after, AlertChange.Raised);
        else if (change is AlertRelabelled && !before.NotificationPending)
            deliveries.Notify(after, AlertChange.Raised, before);
        else if (change is AlertWorsened && !before.NotificationPending)
            deliveries.Notify(after, AlertChange.Worsened);
        else if (change is AlertResolved { Muted: false })
            deliveries.Notify(after, AlertChange.Resolved);
        else if (change is AlertUnmuted)
            deliveries.Notify(after, after.Resolution is null ? AlertChange.Raised : AlertChange.Resolved);
    }

    /// <summary>The stored state of each alert that the batch changes. Someone may have acknowledged it since the scan read it.</summary>
    private static async Task<Dictionary<Guid, Alert>> CurrentStatesAsync(
        IQuerySession session, List<AlertUpdate> batch, CancellationToken cancellation)
    {
        var read = batch.Where(update => update.Event is not AlertRaised).Select(update => update.Alert).DistinctBy(alert => alert.Id);
        var states = read.ToDictionary(alert => alert.Id);
        foreach (var newer in await AlertRows.ChangedSinceAsync(session, states.Values, cancellation))
        {
            // During an upgrade, a node of release 0.1.0 can scan between two batches, because it knows no scan lock.
            if (newer.OpenKey != states[newer.Id].OpenKey)
                throw new InvalidOperationException($"Another scan has resolved the alert {newer.Id} meanwhile.");
            states[newer.Id] = newer;
        }

        return states;
    }

    private async Task CommitAsync(List<AlertUpdate> batch, bool isFirst, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        await using var deliveries = await notifier.OpenBatchForScanAsync(tenant, now, cancellation);
        var stored = await CurrentStatesAsync(alertLock.Session, batch, cancellation);

        var append = new BulkAppend(store);
        var changed = new List<Alert>();
        foreach (var updates in batch.GroupBy(update => update.Alert.Id))
        {
            var alert = stored.GetValueOrDefault(updates.Key);
            append.Add(AlertStreams.KeyOf(updates.Key), alert?.EventCount ?? 0, updates.Select(update => update.Event));
            foreach (var change in updates.Select(update => update.Event))
            {
                var after = alert?.After(change) ?? Alert.From(updates.Key, (AlertRaised)change);
                Notify(deliveries, alert ?? after, change, after);
                alert = after;
            }

            changed.Add(alert!);
        }

        AlertRows.Save(deliveries.Session, changed);

        // If the scan is cut off from here on, the next cannot know whose alerts have changed, and compares every case.
        if (isFirst)
            deliveries.Session.Patch<ScanCheckpoint>(tenant).Set(checkpoint => checkpoint.CasesAreCurrent, false);
        await deliveries.CommitAsync(append, cancellation);
    }
}
