using Marten;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Storage;
using Monitoring.Platform.Tenants;

namespace Monitoring.Platform.Scoring;

/// <summary>One tenant's read models as they stood at one instant, with the engine that made them.</summary>
/// <param name="Sequence">That of the last event that they reflect.</param>
internal sealed record Snapshot(IQuerySession Session, Engine Engine, long Sequence) : IAsyncDisposable
{
    public ValueTask DisposeAsync() => Session.DisposeAsync();
}

public sealed class ScoreReader(IDocumentStore store, Engines engines)
{
    /// <summary>The engine by the tenant's latest events, which its scores may not yet reflect.</summary>
    public async Task<Engine> LatestEngineAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return Engines.Fold(await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation));
    }

    /// <exception cref="RebuildingException">The read models are not whole.</exception>
    internal async Task<Snapshot> OpenAsync(string tenant, CancellationToken cancellation)
    {
        var session = store.LightweightSession(tenant);
        try
        {
            await session.BeginTransactionAsync(cancellation);
            await session.RunAsync("set transaction isolation level repeatable read, read only", [], cancellation);
            await Rebuild.ThrowIfUnderWayAsync(session, cancellation);
            return await TenantRows.FindAsync(session, cancellation) is { } mark
                ? new(session, await engines.AtAsync(session, mark.Rules, cancellation), mark.Last)
                : new(session, Engines.Fold(await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation)), 0);
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }
}
