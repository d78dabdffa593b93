using Marten;
using Marten.Patching;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Subscriptions;

/// <summary>The reads and writes of subscriptions that commands, delivery and channels share.</summary>
internal static class StoredSubscriptions
{
    public static Failure NotFound { get; } = Failure.NotFound("subscription-not-found", "There is no such subscription.");

    /// <summary>Null also if the caller may not manage it, so that nobody learns of another's subscription.</summary>
    public static async Task<Subscription?> FindAsync(IQuerySession session, Guid id, Caller caller, CancellationToken cancellation)
    {
        var subscription = await session.LoadAsync<Subscription>(id, cancellation);
        return subscription is not null && subscription.IsManagedBy(caller) ? subscription : null;
    }

    /// <summary>Stores it, and cancels or resumes its messages if it is now off or on. The caller holds the alert lock.</summary>
    /// <param name="before">Null if it is new.</param>
    public static void Save(IDocumentSession session, Subscription subscription, Subscription? before)
    {
        if (subscription == before)
            return;

        session.Store(subscription);
        if (subscription.Stopped is not null)
            OutgoingRows.CancelPending(session, subscription.Id);
        else if (before?.Stopped is not null)
            OutgoingRows.ResumeCancelled(session, subscription.Id);
    }

    /// <summary>Deletes the log of a deleted subscription, and the record of what it was told and was yet to be.</summary>
    public static void DeleteMessages(IDocumentSession session, Guid subscription)
    {
        OutgoingRows.Delete(session, subscription);
        RecipientRows.Delete(session, subscription);
        CaseNewsRows.Delete(session, subscription);
    }

    /// <summary>Patches one field instead of storing the document, so that it cannot undo a concurrent change.</summary>
    public static void Stop(IDocumentSession session, Subscription subscription, StopReason reason)
    {
        session.Patch<Subscription>(subscription.Id).Set(stored => stored.Stopped, reason);
        OutgoingRows.CancelPending(session, subscription.Id);
    }
}
