using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Subscriptions;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>Notes which subscriptions must be told of which cases. <see cref="CaseNotifier"/> later makes the messages.</summary>
public sealed class CaseNewsRecorder(ChannelRegistry channels, TimeProvider clock)
{
    /// <summary>For a subscription that has asked for the cases that are already open.</summary>
    internal static async Task AddOpenCasesAsync(
        IDocumentSession session, Subscription subscription, DateTimeOffset now, CancellationToken cancellation)
    {
        var open = await CaseRows.FindAsync(session, new(IsOpen: true), cancellation);
        var wanted = open.Where(state => subscription.Covers(state, state.Alerts));
        CaseNewsRows.Save(session, wanted.Select(state => new WaitingCase(subscription.Id, state.Id, state.Version, now, ByPerson: false)));
    }

    /// <summary>Adds to the session what must commit together with the updates. The caller holds the <see cref="AlertLock"/>.</summary>
    internal async Task AddAsync(IDocumentSession session, IReadOnlyList<CaseUpdate> updates, CancellationToken cancellation)
    {
        var all = await session.Query<Subscription>().ToListAsync(cancellation);
        var subscriptions = all.Where(subscription => subscription.IsAboutCases).ToList();
        await SubscribeNewOwnersAsync(session, subscriptions, updates, cancellation);

        var rows = new List<WaitingCase>();
        foreach (var subscription in subscriptions.Where(subscription => subscription.Stopped != StopReason.Unsubscribed))
            rows.AddRange(updates.Select(update => RowFor(subscription, update)).OfType<WaitingCase>());
        if (rows.Count > 0)
            CaseNewsRows.Save(session, rows);
    }

    /// <summary>Null if the update is nothing that the subscription wants.</summary>
    private static WaitingCase? RowFor(Subscription subscription, CaseUpdate update)
    {
        // The alerts that it had before count too, so that whoever heard of the case hears that it has closed.
        if (!subscription.Covers(update.After, update.After.Alerts.Concat(update.Before?.Alerts ?? [])))
            return null;
        if (update.Events.FirstOrDefault(subscription.Wants) is not { } first)
            return null;
        return new(subscription.Id, update.After.Id, update.Before?.Version ?? 0, first.At, ByPerson: !first.IsByScan);
    }

    /// <summary>
    /// Whoever is given a case gets a subscription to their own cases, at the address of their account. One that they have turned off
    /// stays off.
    /// </summary>
    private async Task SubscribeNewOwnersAsync(
        IDocumentSession session, List<Subscription> subscriptions, IEnumerable<CaseUpdate> updates, CancellationToken cancellation)
    {
        var assignments = updates.SelectMany(update => update.Events).OfType<CaseAssigned>();
        var ownerIds = assignments.Select(assigned => assigned.Owner?.Id).OfType<string>().ToHashSet();
        if (ownerIds.Count == 0)
            return;

        var people = await CaseOwners.AllAsync(session.DocumentStore, session.TenantId, cancellation);
        foreach (var person in people.Where(person => ownerIds.Contains(person.Id)))
        {
            var own = subscriptions.FindAll(subscription => subscription.About == Interest.OwnCases && subscription.Owner.Id == person.Id);

            // The person has left and come back.
            foreach (var stopped in own.Where(subscription => subscription.Stopped == StopReason.OwnerGone))
                StoredSubscriptions.Save(session, stopped with { Stopped = null }, before: stopped);

            if (own.Count == 0)
            {
                var made = NewSubscription(session.TenantId, person);
                session.Store(made);
                subscriptions.Add(made);
            }
        }
    }

    private Subscription NewSubscription(string tenant, CaseOwner person)
    {
        var secret = channels[Channel.Email].NewSecret();
        return new(Guid.CreateVersion7(), tenant, Channel.Email, person.Email, secret, person.AsAuthor(), clock.GetUtcNow())
        {
            About = Interest.OwnCases,
        };
    }
}
