using JasperFx.Events;
using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tenancy.Tenants;

/// <summary>One transaction on a tenant's own stream. It holds the stream's lock, so it decides on the latest state.</summary>
internal sealed class TenantWriter(IDocumentSession session, IReadOnlyList<IEvent> events) : IAsyncDisposable
{
    /// <summary>The whole stream, with what was appended.</summary>
    public IReadOnlyList<IEvent> Events { get; private set; } = events;

    public static async Task<TenantWriter> BeginAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        var session = await BeginLockedAsync(store, tenant, cancellation);
        try
        {
            return new(session, await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation));
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    /// <summary>A transaction that holds the same lock, for another stream of the whole tenant. A deletion waits for it.</summary>
    public static async Task<IDocumentSession> BeginLockedAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        var session = store.LightweightSession(tenant);
        try
        {
            await session.BeginWriteAsync(cancellation);
            await LockStreamAsync(session, cancellation);

            // An event in the stream of a deleted tenant would stop the projection for all the others.
            if (!await TenantDirectory.IsListedAsync(store, tenant, cancellation))
                throw TenantDirectory.Deleted;
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    /// <summary>Returns when every writer that has begun has ended.</summary>
    public static async Task DrainAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        await LockStreamAsync(session, cancellation);
    }

    public async Task CommitAsync(TenantEvent added, CancellationToken cancellation)
    {
        var appended = session.Events.Append(TenantEvent.Stream, added);
        await session.SaveChangesAsync(cancellation);
        Events = [.. Events, .. appended.Events];
    }

    public ValueTask DisposeAsync() => session.DisposeAsync();

    /// <summary>The lock lasts until the transaction ends. Its name must stay, since nodes of two releases may share it.</summary>
    private static Task LockStreamAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RunAsync("select pg_advisory_xact_lock(hashtextextended($1, 0))", [$"rulebook/{session.TenantId}"], cancellation);
}
