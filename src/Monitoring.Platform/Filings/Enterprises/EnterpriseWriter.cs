using JasperFx.Events;
using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>
/// One transaction that changes some enterprises. It holds their locks, so it decides on their latest state and never has to retry.
/// Every write to an enterprise's stream goes through here, except a restore, which fills a tenant that nobody can use yet.
/// </summary>
internal sealed class EnterpriseWriter : IAsyncDisposable
{
    /// <summary>A tenant's enterprises share this many locks, because PostgreSQL has room for only a few thousand in all.</summary>
    private const int LocksPerTenant = 64;

    // Both give the locks in ascending order, so that two writers cannot deadlock. $2 is the codes, and $3 the highest lock.
    private const string LocksOfCodes = "select distinct hashtext(code) & $3 as number from unnest($2) code order by 1";
    private const string AllLocks = "select generate_series(0, $3) as number";

    private readonly ILookup<string, IEvent> events;

    private EnterpriseWriter(IDocumentSession session, ILookup<string, IEvent> events)
    {
        Session = session;
        this.events = events;
    }

    /// <summary>For whatever must commit together with the events.</summary>
    public IDocumentSession Session { get; }

    /// <summary>Locks the enterprises, and reads their streams.</summary>
    public static Task<EnterpriseWriter> BeginAsync(IDocumentStore store, string tenant, string[] codes, CancellationToken cancellation) =>
        BeginAsync(store, tenant, codes, LocksOfCodes, codesToRead: codes, cancellation);

    /// <summary>Locks the enterprises, for a writer that has read their streams already.</summary>
    public static Task<EnterpriseWriter> LockAsync(IDocumentStore store, string tenant, string[] codes, CancellationToken cancellation) =>
        BeginAsync(store, tenant, codes, LocksOfCodes, codesToRead: [], cancellation);

    /// <summary>Waits for every other writer in the tenant, and keeps them out. It reads no stream.</summary>
    public static Task<EnterpriseWriter> BeginForAllAsync(IDocumentStore store, string tenant, CancellationToken cancellation) =>
        BeginAsync(store, tenant, [], AllLocks, codesToRead: [], cancellation);

    /// <summary>The same, within the open transaction of a session that the caller owns.</summary>
    public static Task LockAllAsync(IDocumentSession session, CancellationToken cancellation) =>
        TakeLocksAsync(session, [], AllLocks, cancellation);

    public EnterpriseState StateOf(string code) => EnterpriseStreams.Fold(code, events[code]);

    /// <summary>Call this once for each enterprise. The events get their timestamps in <see cref="CommitAsync"/>.</summary>
    public IReadOnlyList<IEvent> Append(string code, IReadOnlyList<EnterpriseEvent> added)
    {
        if (added.Count == 0)
            return [];
        return Session.Events.Append(EnterpriseStreams.KeyOf(code), added).Events;
    }

    public Task CommitAsync(CancellationToken cancellation) => Session.SaveChangesAsync(cancellation);

    public ValueTask DisposeAsync() => Session.DisposeAsync();

    private static Task TakeLocksAsync(IDocumentSession session, string[] codes, string locksQuery, CancellationToken cancellation)
    {
        var takeLocks = $"select pg_advisory_xact_lock(hashtext($1), number) from ({locksQuery}) locks";
        return session.RunAsync(takeLocks, [session.TenantId, codes, LocksPerTenant - 1], cancellation);
    }

    private static async Task<EnterpriseWriter> BeginAsync(
        IDocumentStore store, string tenant, string[] codes, string locksQuery, string[] codesToRead, CancellationToken cancellation)
    {
        var session = store.LightweightSession(tenant);
        try
        {
            session.CausationId = PlatformTelemetry.CurrentSpan;
            await session.BeginWriteAsync(cancellation);

            await TakeLocksAsync(session, codes, locksQuery, cancellation);

            var events = await EnterpriseStreams.EventsAsync(session, codesToRead, cancellation);
            return new(session, events);
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }
}
