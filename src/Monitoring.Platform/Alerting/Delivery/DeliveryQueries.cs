using Marten;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Delivery;

public static class DeliveryQueries
{
    /// <param name="status">pending, delivered, failed or cancelled.</param>
    public static async Task<Answer<Page<DeliveryView>>> ListAsync(
        Guid id, [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store,
        CancellationToken cancellation, string? status = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        if (await StoredSubscriptions.FindAsync(session, id, caller, cancellation) is null)
            return StoredSubscriptions.NotFound;

        var wanted = Parameters.Choice<DeliveryStatus>("status", status);
        var messages = await OutgoingRows.FindAsync(
            session, id, cancellation, status: wanted, before: paging.After<Guid?>(), limit: paging.Size + 1);
        var contents = await DeliveryContents.LoadAsync(session, messages, caller, cancellation);
        var views = messages.ConvertAll(message => DeliveryView.Of(message) with { Contents = contents[message.Id] });
        return paging.Of(views, view => view.Id);
    }
}
