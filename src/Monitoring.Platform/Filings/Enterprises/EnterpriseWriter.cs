using JasperFx.Events;
using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>
/// One transaction that changes some enterprises. Writers of an enterprise take turns, so each decides on the latest state and none
/// has to retry. Every write to an enterprise's stream goes through here.
/// </summary>
internal sealed class EnterpriseWriter : IAsyncDisposable
{
    /// <summary>Enterprises share this many locks a tenant, since PostgreSQL has room for only a few thousand.</summary>
    private const int Locks = 64;

    private const string TurnsOfCodes = "select distinct hashtext(code) & $3 as turn from unnest($2) code order by 1";

    private readonly ILookup<string, IEvent> events;

    private EnterpriseWriter(IDocumentSession session, ILookup<string, IEvent> events) => (Session, this.events) = (session, events);

    /// <summary>For whatever must commit together with the events.</summary>
    public IDocumentSession Session { get; }

    public static Task<EnterpriseWriter> BeginAsync(IDocumentStore store, string tenant, string[] codes, CancellationToken cancellation) =>
        BeginAsync(store, tenant, codes, TurnsOfCodes, loaded: codes, cancellation);

    /// <summary>For a writer that has read the streams already. It loads no enterprise.</summary>
    public static Task<EnterpriseWriter> LockAsync(IDocumentStore store, string tenant, string[] codes, CancellationToken cancellation) =>
        BeginAsync(store, tenant, codes, TurnsOfCodes, loaded: [], cancellation);

    /// <summary>Waits for every other writer in the tenant, and keeps them out. It loads no enterprise.</summary>
    public static Task<EnterpriseWriter> BeginForAllAsync(IDocumentStore store, string tenant, CancellationToken cancellation) =>
        BeginAsync(store, tenant, [], "select generate_series(0, $3) as turn", loaded: [], cancellation);

    public EnterpriseState StateOf(string code) => EnterpriseStreams.Fold(code, events[code]);

    /// <summary>Once for each enterprise. The events have their timestamps after <see cref="CommitAsync"/>.</summary>
    public IReadOnlyList<IEvent> Append(string code, IReadOnlyList<EnterpriseEvent> added) =>
        added.Count == 0 ? [] : Session.Events.Append(EnterpriseStreams.KeyOf(code), added).Events;

    public Task CommitAsync(CancellationToken cancellation) => Session.SaveChangesAsync(cancellation);

    public ValueTask DisposeAsync() => Session.DisposeAsync();

    private static async Task<EnterpriseWriter> BeginAsync(
        IDocumentStore store, string tenant, string[] codes, string turns, string[] loaded, CancellationToken cancellation)
    {
        var session = store.LightweightSession(tenant);
        try
        {
            session.CausationId = PlatformTelemetry.CurrentSpan;
            await session.BeginTransactionAsync(cancellation);

            // Always in one order, so that two writers cannot deadlock.
            await session.RunAsync(
                $"select pg_advisory_xact_lock(hashtext($1), turn) from ({turns}) turns", [tenant, codes, Locks - 1], cancellation);
            return new(session, await EnterpriseStreams.EventsAsync(session, loaded, cancellation));
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }
}
