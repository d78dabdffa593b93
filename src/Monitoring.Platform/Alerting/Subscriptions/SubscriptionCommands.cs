using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Packs;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Platform.Alerting.Subscriptions;

/// <summary>
/// Everyone manages their own subscriptions, and an admin manages everyone's. A change holds the <see cref="AlertLock"/>, because
/// it could otherwise overwrite the <see cref="Subscription.MissedSince"/> that a scan is setting.
/// </summary>
public static class SubscriptionCommands
{
    internal const int MaxSubscriptions = 1_000;

    internal static readonly Failure TooMany =
        Failure.Conflict("too-many-subscriptions", $"A tenant may have {MaxSubscriptions} subscriptions at most.");

    private static readonly TimeSpan RetiredSecretLifetime = TimeSpan.FromDays(1);

    /// <summary>
    /// A repeat gives the subscription that exists, with its secret, since the caller may never have got the first answer.
    /// </summary>
    public static async Task<Answer<SubscriptionView>> CreateAsync(
        SubscriptionBody body, Requires<Can.Read> access, IDocumentStore store, ChannelRegistry channels,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (body.Channel is not { } kind)
            return Failure.Invalid("channel", "subscription-channel-missing", "channel must be webhook or email.");

        var about = body.About ?? Interest.Alerts;
        if (about != Interest.Alerts && !caller.Role.Has(Permission.ReadPeers))
            return Permissions.Refusal;
        if (about == Interest.Packs)
            return PackSubscriptions.SetOnTheGroup;
        if (about == Interest.OwnCases && !caller.Author.Id.StartsWith(Membership.AuthorPrefix, StringComparison.Ordinal))
            return Failure.Invalid("about", "key-owns-no-cases", "own_cases is for a person, because a key owns no cases.");

        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var session = alertLock.Session;
        var channel = channels[kind];
        var blank = new Subscription(
            Guid.CreateVersion7(), caller.Tenant, kind, Target: "", channel.NewSecret(), caller.Author, clock.GetUtcNow())
        {
            About = about,
        };
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        var created = body.ApplyTo(blank, channel, alertSettings);
        if (created.Failed)
            return created.Failure;

        // One whose recipient has unsubscribed is never turned on again, so a new one takes its place.
        var all = await session.Query<Subscription>().ToListAsync(cancellation);
        var existing = all
            .Where(stored => stored.Stopped != StopReason.Unsubscribed && created.Value.Repeats(stored, channel))
            .MinBy(stored => stored.Stopped is not null);
        if (existing is null && all.Count >= MaxSubscriptions)
            return TooMany;

        var subscription = existing is null ? created.Value : AfterRepeat(existing, created.Value);
        StoredSubscriptions.Save(session, subscription, before: existing);
        await session.SaveChangesAsync(cancellation);
        return SubscriptionView.Of(subscription, channel) with
        {
            Existing = existing is not null,
            Secret = channel.SignsMessages ? subscription.Secret : null,
        };
    }

    /// <summary>Turning on one whose owner is gone makes the caller its owner.</summary>
    public static async Task<Answer<SubscriptionView>> ChangeAsync(
        Guid id, SubscriptionBody body, Requires<Can.Read> access, IDocumentStore store, CallerLookup callers,
        ChannelRegistry channels, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var session = alertLock.Session;
        if (await StoredSubscriptions.FindAsync(session, id, caller, cancellation) is not { } current)
            return StoredSubscriptions.NotFound;
        if (current.About == Interest.Packs)
            return PackSubscriptions.SetOnTheGroup;
        if (body.Enabled == true && await callers.FindAsync(caller.Tenant, current.Owner, cancellation) is null)
            current = current with { Owner = caller.Author };

        var channel = channels[current.Channel];
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        var changed = body.ApplyTo(current, channel, alertSettings);
        if (changed.Failed)
            return changed.Failure;

        StoredSubscriptions.Save(session, changed.Value, before: current);
        await session.SaveChangesAsync(cancellation);
        return SubscriptionView.Of(changed.Value, channel);
    }

    public static async Task<Answer<SubscriptionView>> RotateSecretAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, ChannelRegistry channels, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var session = alertLock.Session;
        if (await StoredSubscriptions.FindAsync(session, id, caller, cancellation) is not { } current)
            return StoredSubscriptions.NotFound;
        var channel = channels[current.Channel];
        if (!channel.SignsMessages)
            return Failure.Conflict("subscription-has-no-secret", "Only a webhook has a secret.");

        var retired = new RetiredSecret(current.Secret, clock.GetUtcNow() + RetiredSecretLifetime);
        var rotated = current with { Secret = channel.NewSecret(), Retired = retired };
        session.Store(rotated);
        await session.SaveChangesAsync(cancellation);
        return SubscriptionView.Of(rotated, channel) with { Secret = rotated.Secret };
    }

    public static async Task<Answer<Done>> DeleteAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.LightweightSession(caller.Tenant);
        if (await StoredSubscriptions.FindAsync(session, id, caller, cancellation) is not { } subscription)
            return StoredSubscriptions.NotFound;
        if (subscription.About == Interest.Packs)
            return PackSubscriptions.SetOnTheGroup;

        session.Delete(subscription);
        StoredSubscriptions.DeleteMessages(session, id);
        await session.SaveChangesAsync(cancellation);
        return Done.Value;
    }

    /// <summary>A repeat can turn the subscription on and ask for the open alerts that it has not had. It takes nothing away.</summary>
    private static Subscription AfterRepeat(Subscription existing, Subscription asked) => existing with
    {
        Stopped = asked.Stopped is null ? null : existing.Stopped,
        MissedSince = asked.MissedSince ?? existing.MissedSince,
    };
}
