using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Packs;

/// <summary>Keeps each group's mailing, and queues packs for its recipients.</summary>
public sealed class PackMailer
{
    private static readonly Failure NoRecipients =
        Failure.Conflict("pack-no-recipients", "Nobody would get the pack. Save the group's recipients first.");

    private readonly IDocumentStore store;
    private readonly IPackSource source;
    private readonly Notifier notifier;
    private readonly ChannelRegistry channels;
    private readonly CallerLookup callers;
    private readonly TimeProvider clock;

    internal PackMailer(
        IDocumentStore store, IPackSource source, Notifier notifier, ChannelRegistry channels, CallerLookup callers, TimeProvider clock)
    {
        this.store = store;
        this.source = source;
        this.notifier = notifier;
        this.channels = channels;
        this.callers = callers;
        this.clock = clock;
    }

    internal async Task<Answer<PackMailingView>> ViewAsync(string tenant, string group, AsOf? asOf, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var mailing = await PackMailing.LoadAsync(session, group, asOf ?? AsOf.Latest, cancellation);
        if (await CheckGroupAsync(tenant, mailing, cancellation) is { } unknown)
            return unknown;

        var subscriptions = asOf is null ? await PackSubscriptions.OfGroupAsync(session, group, cancellation) : [];
        var views = new List<SubscriptionView>();
        foreach (var subscription in mailing.Recipients.Select(subscriptions.Of).OfType<Subscription>())
            views.Add(await SubscriptionQueries.ViewAsync(session, subscription, callers, channels, cancellation));

        var history = mailing.Events.Reverse().Select(PackHistoryEntry.Of);
        return new PackMailingView(group, mailing.Recipients, mailing.Language, mailing.Version, views, [.. history]);
    }

    /// <summary>Whoever saves a mailing becomes the owner of its subscriptions, even if nothing else changes.</summary>
    internal async Task<Failure?> SetAsync(
        Caller caller, string group, string[] recipients, PackLanguage? language, int? seenVersion, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var session = alertLock.Session;
        var mailing = await PackMailing.LoadAsync(session, group, AsOf.Latest, cancellation);
        if (await CheckGroupAsync(caller.Tenant, mailing, cancellation) is { } unknown)
            return unknown;

        var settings = new PackMailingSet(group, recipients, language ?? mailing.Language) { By = caller.Author };
        var isChange = settings.Language != mailing.Language || !recipients.SequenceEqual(mailing.Recipients);
        if (isChange && seenVersion is not null && seenVersion != mailing.Version)
            return Failure.Conflict("pack-mailing-changed", "Someone has changed these recipients since you saw them. Look again first.");
        if (await PackSubscriptions.MatchAsync(session, settings, channels[Channel.Email], clock.GetUtcNow(), cancellation) is { } refusal)
            return refusal;

        if (isChange)
            session.Events.Append(PackEvent.Stream, settings);
        await session.SaveChangesAsync(cancellation);
        return null;
    }

    internal async Task<Answer<PackSent>> SendNowAsync(Caller caller, string group, Quarter period, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(caller.Tenant);
        var mailing = await PackMailing.LoadAsync(session, group, AsOf.Latest, cancellation);
        var mail = await source.ComposeAsync(caller.Tenant, group, period, mailing.Language, asOf: null, cancellation);
        if (mail.Failed)
            return mail.Failure;
        if (channels[Channel.Email].WhyOff is { } emailIsOff)
            return new Failure(StatusCodes.Status409Conflict, emailIsOff);

        var recipients = await QueueAsync(caller.Tenant, mail.Value, caller.Author, onLock: false, cancellation);
        return recipients.Count == 0 ? NoRecipients : new PackSent(recipients, mail.Value.AsOf);
    }

    /// <summary>Mails each group's pack with the figures as they were locked. Asked again about the same lock, it sends no more.</summary>
    internal async Task SendOnLockAsync(string tenant, Quarter period, DateTimeOffset lockedAt, Author by, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var mailings = await PackMailing.LoadAllAsync(session, lockedAt, cancellation);
        foreach (var mailing in mailings.Where(mailing => mailing.Recipients.Count > 0))
        {
            // A group that has no members in that quarter has no pack.
            var mail = await source.ComposeAsync(tenant, mailing.Group, period, mailing.Language, lockedAt, cancellation);
            if (!mail.Failed)
                await QueueAsync(tenant, mail.Value, by, onLock: true, cancellation);
        }
    }

    /// <summary>A mailing outlives its group, so that it can still be seen and turned off.</summary>
    private async Task<Failure?> CheckGroupAsync(string tenant, PackMailing mailing, CancellationToken cancellation) =>
        mailing.Settings is null ? await source.CheckGroupAsync(tenant, mailing.Group, cancellation) : null;

    /// <summary>Commits the deliveries together with the event that records them.</summary>
    /// <returns>The addresses for which the pack was queued.</returns>
    private async Task<List<string>> QueueAsync(string tenant, PackMail mail, Author by, bool onLock, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        await using var batch = notifier.OpenBatch(tenant);
        var mailing = await PackMailing.LoadAsync(batch.Session, mail.Group, AsOf.Latest, cancellation);
        if (onLock && mailing.WasMailedOnLock(mail.Period, mail.AsOf))
            return [];

        var stored = await PackSubscriptions.OfGroupAsync(batch.Session, mail.Group, cancellation);
        var subscriptions = mailing.Recipients.Select(stored.Of).OfType<Subscription>().Where(one => one.Stopped is null).ToList();
        if (subscriptions.Count == 0)
            return [];

        foreach (var subscription in subscriptions)
            batch.AddMessage(subscription, MessageTypes.Pack, mail);
        var addresses = subscriptions.ConvertAll(subscription => subscription.Target);
        var mailed = new PackMailed(mail.Group, addresses, mail.Language, mail.Period, mail.AsOf, onLock) { By = by };
        batch.Session.Events.Append(PackEvent.Stream, mailed);
        await batch.CommitAsync(cancellation);
        return addresses;
    }
}
