using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Tenancy.Tenants;

/// <param name="Enterprises">The only ones that the caller may see; null for all.</param>
public sealed record Identity(Tenant Tenant, string Name, Role Role, string[]? Enterprises);

/// <summary>The installation's list of tenants, which is kept in the main database.</summary>
public static class TenantDirectory
{
    internal static Failure NoSuchTenant { get; } = Failure.NotFound("no-such-tenant", "There is no such tenant.");

    /// <summary>For a request that was let in before its tenant was deleted.</summary>
    internal static FailureException Deleted => new(TenantFence.Refusal);

    internal static async Task<IReadOnlyList<Tenant>> AllAsync(IDocumentStore store, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        return await session.Query<Tenant>().OrderBy(tenant => tenant.Id).ToListAsync(cancellation);
    }

    public static async Task<Identity> WhoAmIAsync(
        Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.LightweightSession(caller.Tenant);
        return new(await session.TenantAsync(cancellation), caller.Author.Name, caller.Role, caller.Enterprises);
    }

    /// <summary>The way back in for a tenant that has lost its admin keys.</summary>
    public static async Task<Answer<KeyCreated>> IssueAdminKeyAsync(
        string id, Requires<Can.Operate> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        access.Check();
        await using var session = store.PlatformSession();
        if (await session.LoadAsync<Tenant>(id, cancellation) is not { } tenant)
            return NoSuchTenant;
        var key = Keys.Issue(session, tenant, "Admin, issued by the operator", Role.Admin, null, clock);
        await session.SaveChangesAsync(cancellation);
        return key;
    }

    /// <summary>
    /// Commits the tenant's own session, then lists the tenant with its first credential. A further database gets a copy of the entry.
    /// </summary>
    /// <param name="addCredential">Adds the first way into the tenant, given the directory's session and the entry.</param>
    /// <param name="addAsync">Adds what must commit with the entry, given the directory's session and the entry.</param>
    internal static async Task<T> OpenAsync<T>(
        IDocumentStore store, IDocumentSession own, Tenant tenant, Func<IDocumentSession, Tenant, T> addCredential,
        CancellationToken cancellation, Func<IDocumentSession, Tenant, Task>? addAsync = null)
    {
        tenant = tenant with { Incarnation = Guid.NewGuid() };
        await using var directory = store.PlatformSession();
        if (!own.IsInMain())
            own.Store(tenant);
        directory.Insert(tenant);
        if (addAsync is not null)
            await addAsync(directory, tenant);
        await own.SaveChangesAsync(cancellation);

        var credential = addCredential(directory, tenant);
        await directory.SaveChangesAsync(cancellation);
        return credential;
    }

    internal static TenantKey AddFirstKey(IDocumentSession directory, Tenant tenant, TimeProvider clock)
    {
        var key = Keys.Issue(directory, tenant, "First admin", Role.Admin, null, clock);
        return new(tenant.Id, key.ApiKey);
    }

    /// <summary>
    /// Makes the id free for a new tenant, by erasing what an interrupted deletion or restore left under it. The caller holds its lock.
    /// </summary>
    /// <returns>A conflict if a tenant has the id.</returns>
    internal static async Task<Failure?> FreeIdAsync(
        IDocumentStore store, ITenantEraser eraser, string id, CancellationToken cancellation)
    {
        if (await IsListedAsync(store, id, cancellation))
            return Failure.Conflict("tenant-exists", $"There is already a tenant '{id}'.");

        await CloseAsync(store, id, cancellation);
        if (await HasEventsAsync(store, id, cancellation))
            await eraser.EraseAsync(id, cancellation);
        return null;
    }

    /// <summary>
    /// Removes the tenant's entry and its credentials. Once this returns, no request that was let into the tenant can read or write
    /// under its id, on any node. The caller holds the lock on the id.
    /// </summary>
    internal static async Task CloseAsync(IDocumentStore store, string id, CancellationToken cancellation)
    {
        await using var directory = store.PlatformSession();
        await TenantFence.BeginClosingAsync(directory, id, cancellation);
        await Credentials.DeleteAllAsync(directory, id, cancellation);
        directory.Delete<Tenant>(id);
        await directory.SaveChangesAsync(cancellation);

        await using var own = store.LightweightSession(id);
        if (own.IsInMain())
            return;
        await TenantFence.BeginClosingAsync(own, id, cancellation);
        own.Delete<Tenant>(id);
        await own.SaveChangesAsync(cancellation);
    }

    internal static async Task<bool> IsListedAsync(IDocumentStore store, string id, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        return await session.LoadAsync<Tenant>(id, cancellation) is not null;
    }

    internal static async Task<bool> HasEventsAsync(IDocumentStore store, string id, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(id);
        return await session.Events.FetchStreamStateAsync(TenantEvent.Stream, cancellation) is not null;
    }

    /// <summary>Whether the session's database holds the tenant, wherever this node's settings place it.</summary>
    internal static Task<bool> IsStoredInAsync(IQuerySession session, string id, CancellationToken cancellation)
    {
        const string Query = "select exists (select from monitoring.mt_events where tenant_id = $1 and stream_id = $2)";
        return session.ValueAsync<bool>(Query, [id, TenantEvent.Stream], cancellation);
    }

    /// <summary>Held while a tenant of that id is made, restored or deleted.</summary>
    internal static Task<DatabaseLock> LockAsync(IDocumentStore store, string id, CancellationToken cancellation) =>
        DatabaseLock.TakeAsync(store, $"tenants/{id}", cancellation);

    /// <summary>The entry of the very tenant that the caller was let into.</summary>
    internal static async Task<Tenant> TenantOfAsync(this IQuerySession session, Caller caller, CancellationToken cancellation)
    {
        var tenant = await session.LoadAsync<Tenant>(caller.Tenant, cancellation);
        return tenant?.Incarnation == caller.Incarnation ? tenant : throw Deleted;
    }

    internal static async Task<Tenant> TenantAsync(this IQuerySession session, CancellationToken cancellation) =>
        await session.LoadAsync<Tenant>(session.TenantId, cancellation) ?? throw Deleted;
}
