using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Tenants;

/// <summary>
/// Ends all access to a tenant, and then erases its data. If that is interrupted, deleting it again or reusing its id finishes it.
/// </summary>
public static class DeleteTenant
{
    /// <param name="confirm">The id again, since this cannot be undone.</param>
    public static async Task<Answer<Done>> HandleAsync(
        string id, Requires<Can.Operate> access, IDocumentStore store, ITenantEraser eraser,
        CancellationToken cancellation, string? confirm = null)
    {
        access.Check();
        if (confirm != id)
        {
            return Failure.Invalid(
                "confirm", "tenant-deletion-unconfirmed", "This erases the tenant's events for good. Repeat its id as ?confirm=ID.");
        }

        await using var tenantLock = await TenantDirectory.LockAsync(store, id, cancellation);
        if (!await TenantDirectory.HasEventsAsync(store, id, cancellation))
        {
            // A listed tenant always has events, so this node must be looking for them in the wrong database.
            if (await TenantDirectory.IsListedAsync(store, id, cancellation))
                throw PlacementCheck.Refusal;
            return TenantDirectory.NoSuchTenant;
        }

        // Once begun, it is not left half done because the client went away.
        await TenantDirectory.CloseAsync(store, id, CancellationToken.None);
        await eraser.EraseAsync(id, CancellationToken.None);
        return Done.Value;
    }
}
