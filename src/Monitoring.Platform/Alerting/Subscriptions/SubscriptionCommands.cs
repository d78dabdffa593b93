using Marten;
using Marten.Patching;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Subscriptions;

/// <summary>
/// Everyone manages their own subscriptions, and an admin everyone's. A change takes its turn with the scan, whose note of what a
/// subscription has missed it could otherwise overwrite.
/// </summary>
public static class SubscriptionCommands
{
    private const int MaxSubscriptions = 1_000;

    private static readonly TimeSpan Overlap = TimeSpan.FromDays(1);

    internal static Failure NoSuchSubscription { get; } = Failure.NotFound("There is no such subscription.");

    public static async Task<Answer<SubscriptionView>> CreateAsync(
        SubscriptionBody body, Requires<Can.Read> access, IDocumentStore store, DeliverySettings settings,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (body.Channel is not { } channel)
            return Failure.Invalid("channel", "channel must be webhook or email.");
        await using var session = store.LightweightSession(caller.Tenant);
        if (await session.Query<Subscription>().CountAsync(cancellation) >= MaxSubscriptions)
            return Failure.Conflict($"A tenant may have {MaxSubscriptions} subscriptions at most.");

        var blank = new Subscription(
            Guid.CreateVersion7(), caller.Tenant, channel, "", Subscription.NewSecret(channel), caller.Author, clock.GetUtcNow());
        var made = body.AppliedTo(blank, await AlertSettings.LoadAsync(session, cancellation), settings);
        if (made.Failed)
            return made.Failure;
        session.Insert(made.Value);
        await session.SaveChangesAsync(cancellation);
        return SubscriptionView.Of(made.Value, settings) with { Secret = channel == Channel.Webhook ? made.Value.Secret : null };
    }

    /// <summary>Turning on one whose owner is gone makes the caller its owner.</summary>
    public static async Task<Answer<SubscriptionView>> ChangeAsync(
        Guid id, SubscriptionBody body, Requires<Can.Read> access, IDocumentStore store, CallerLookup callers,
        DeliverySettings settings, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var session = alertLock.Session;
        if (await FindAsync(session, id, caller, cancellation) is not { } current)
            return NoSuchSubscription;
        if (body.Enabled == true && await callers.FindAsync(caller.Tenant, current.Owner, cancellation) is null)
            current = current with { Owner = caller.Author };
        var changed = body.AppliedTo(current, await AlertSettings.LoadAsync(session, cancellation), settings);
        if (changed.Failed)
            return changed.Failure;

        session.Store(changed.Value);
        if (changed.Value.Stopped is not null)
            OutgoingRows.CancelPending(session, id);
        else if (current.Stopped is not null)
            OutgoingRows.ResumeCancelled(session, id);
        await session.SaveChangesAsync(cancellation);
        return SubscriptionView.Of(changed.Value, settings);
    }

    public static async Task<Answer<SubscriptionView>> RotateSecretAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, DeliverySettings settings, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var session = alertLock.Session;
        if (await FindAsync(session, id, caller, cancellation) is not { } current)
            return NoSuchSubscription;
        if (current.Channel != Channel.Webhook)
            return Failure.Conflict("Only a webhook has a secret.");
        var rotated =
            current with { Secret = Subscription.NewSecret(Channel.Webhook), Retired = new(current.Secret, clock.GetUtcNow() + Overlap) };
        session.Store(rotated);
        await session.SaveChangesAsync(cancellation);
        return SubscriptionView.Of(rotated, settings) with { Secret = rotated.Secret };
    }

    public static async Task<Answer<Done>> DeleteAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.LightweightSession(caller.Tenant);
        if (await FindAsync(session, id, caller, cancellation) is not { } subscription)
            return NoSuchSubscription;
        session.Delete(subscription);
        OutgoingRows.Delete(session, id);
        await session.SaveChangesAsync(cancellation);
        return Done.Value;
    }

    /// <summary>It changes one field, so that it undoes nobody's concurrent change.</summary>
    internal static void Halt(IDocumentSession session, Subscription subscription, Stop why)
    {
        session.Patch<Subscription>(subscription.Id).Set(one => one.Stopped, why);
        OutgoingRows.CancelPending(session, subscription.Id);
    }

    internal static bool IsManagedBy(this Subscription subscription, Caller caller) =>
        caller.Role.Has(Permission.Administer) || subscription.Owner.Id == caller.Author.Id;

    internal static async Task<Subscription?> FindAsync(IQuerySession session, Guid id, Caller caller, CancellationToken cancellation) =>
        await session.LoadAsync<Subscription>(id, cancellation) is { } found && found.IsManagedBy(caller) ? found : null;
}
