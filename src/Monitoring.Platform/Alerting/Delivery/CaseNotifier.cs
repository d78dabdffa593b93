using JasperFx.Events;
using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>A case as it now stands, with the events that a subscriber has not been told of.</summary>
internal sealed record CaseNews(CaseView Case, IReadOnlyList<ThreadEntry> Changes);

/// <summary>Turns the cases that wait for each subscriber into messages, when that subscriber's digest is due.</summary>
public sealed class CaseNotifier(
    IDocumentStore store, Notifier notifier, CaseReader reader, CallerLookup callers, ChannelRegistry channels)
{
    /// <summary>The caller holds the <see cref="ScanLock"/>.</summary>
    internal async Task SendDueAsync(Snapshot snapshot, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(snapshot.Session.TenantId);
        foreach (var (id, since) in await CaseNewsRows.OldestAsync(session, cancellation))
        {
            var subscription = await session.LoadAsync<Subscription>(id, cancellation);
            if (subscription is not null && subscription.DigestMustWait(since, now))
                continue;

            var waiting = await CaseNewsRows.FindAsync(session, id, cases: null, cancellation);
            foreach (var cases in waiting.Select(row => row.CaseId).Chunk(Digest.MaxEntries))
                await SendAsync(id, cases, since, snapshot, now, cancellation);
        }
    }

    private static async Task<List<Untold>> LoadUntoldAsync(
        IQuerySession session, Subscription subscription, Guid[] ids, CancellationToken cancellation)
    {
        var rows = await CaseNewsRows.FindAsync(session, subscription.Id, ids, cancellation);
        var cases = await CaseRows.FindAsync(session, new(ids), cancellation);
        return [.. rows.Join(cases, row => row.CaseId, state => state.Id, (row, state) => new Untold(row, state))];
    }

    /// <summary>The cases whose news is all about alerts that a mute of the tenant's covers.</summary>
    private static async Task<IEnumerable<Guid>> MutedByAlertsAsync(
        IQuerySession session, List<Untold> untold, DateTimeOffset now, CancellationToken cancellation)
    {
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        if (!alertSettings.Mutes.Exists(mute => mute.IsInForce(now)))
            return [];

        var byScan = untold.FindAll(one => !one.Row.ByPerson);
        var alerts = await session.LoadManyAsync<Alert>(cancellation, byScan.SelectMany(one => one.AlertIds).Distinct());
        var mutes = await MutesInForce.LoadAsync(session, alertSettings, alerts, now, cancellation);
        var muted = alerts.Where(mutes.Covers).Select(alert => alert.Id).ToHashSet();
        return byScan.Where(one => one.AlertIds.Count > 0 && one.AlertIds.All(muted.Contains)).Select(one => one.Case.Id);
    }

    /// <summary>The subscription is read again under the lock, since its owner may have changed it meanwhile.</summary>
    private async Task SendAsync(
        Guid id, Guid[] cases, DateTimeOffset since, Snapshot snapshot, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, snapshot.Session.TenantId, cancellation);
        await using var batch = notifier.OpenBatch(snapshot.Session.TenantId);
        var subscription = await batch.Session.LoadAsync<Subscription>(id, cancellation);
        if (subscription is not null && subscription.DigestMustWait(since, now))
            return;

        if (subscription is not { Stopped: null })
            CaseNewsRows.Delete(batch.Session, id);
        else if (await callers.FindAsync(batch.Tenant, subscription.Owner, cancellation) is not { } owner)
            StoredSubscriptions.Stop(batch.Session, subscription, StopReason.OwnerGone);
        else if (!owner.Role.Has(Permission.ReadPeers))
            CaseNewsRows.Delete(batch.Session, id);
        else
            await AddMessagesAsync(batch, subscription, cases, snapshot, now, cancellation);
        await batch.CommitAsync(cancellation);
    }

    /// <summary>A mute holds back what the scan has found. What a person does to a muted case is told, and the rest with it.</summary>
    private async Task AddMessagesAsync(
        DeliveryBatch batch, Subscription subscription, Guid[] cases, Snapshot snapshot, DateTimeOffset now, CancellationToken cancellation)
    {
        var waiting = await LoadUntoldAsync(batch.Session, subscription, cases, cancellation);
        var held = waiting.Where(one => !one.Row.ByPerson && one.Case.IsMuted(now)).Select(one => one.Case.Id).ToHashSet();
        var untold = waiting.FindAll(one => !held.Contains(one.Case.Id) && subscription.Follows(one.Case));

        var streams = await CaseStreams.EventsAsync(batch.Session, untold.Select(one => one.Case.Id), cancellation);
        untold = untold.ConvertAll(one => one.WithChanges(streams[one.Case.Id], subscription));
        held.UnionWith(await MutedByAlertsAsync(batch.Session, untold, now, cancellation));
        untold.RemoveAll(one => held.Contains(one.Case.Id));

        CaseNewsRows.Delete(batch.Session, subscription.Id, [.. cases.Except(held)]);
        if (untold.Count == 0)
            return;

        var views = await reader.ViewAsync(snapshot, untold.ConvertAll(one => one.Case), cancellation);
        var changes = untold.ToDictionary(one => one.Case.Id, one => one.Changes);
        var news = CaseFilter.ByMoney(views).Select(view => new CaseNews(view, changes[view.Id]));
        channels[subscription.Channel].EnqueueCases([.. news], subscription, batch);
    }

    private sealed record Untold(WaitingCase Row, Case Case)
    {
        public IReadOnlyList<ThreadEntry> Changes { get; private init; } = [];

        /// <summary>The alerts that the untold events name or, if they name none, those of the case.</summary>
        public IReadOnlyList<Guid> AlertIds { get; private init; } = [];

        public Untold WithChanges(IEnumerable<IEvent> stream, Subscription subscription)
        {
            var events = stream.Where(recorded => recorded.Version > Row.AfterVersion).ToList();
            var wanted = events.Where(recorded => subscription.Wants((CaseEvent)recorded.Data));
            var named = events.Select(ThreadEntry.Of).SelectMany(entry => entry.Raised.Concat(entry.Worsened).Concat(entry.Resolved));
            var alerts = named.Any() ? named : Case.Alerts;
            return this with { Changes = [.. wanted.Select(ThreadEntry.Of)], AlertIds = [.. alerts.Select(alert => alert.Id)] };
        }
    }
}
