using Marten;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Snapshots;

public sealed class ScoreReader(IDocumentStore store, ScoringConfigurations configurations, ProjectionProgress progress)
    : IEngineSource
{
    /// <summary>The engine by the tenant's latest events, which its scores may not yet reflect.</summary>
    public async Task<Engine> LatestEngineAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return (await configurations.AsOfAsync(session, AsOf.Latest, cancellation)).Engine;
    }

    /// <summary>For a query that must reflect every write that was answered before it, and cannot show that it is behind.</summary>
    internal async Task CatchUpAsync(string tenant, CancellationToken cancellation)
    {
        await using (var session = store.LightweightSession(tenant))
            await ReadModelGeneration.ThrowIfRebuildingAsync(session, cancellation);
        await progress.WaitAsync(tenant, cancellation);
    }

    /// <summary>For a caller that visits several instants. It lasts as long as the snapshot.</summary>
    internal Replay ReplayOf(Snapshot live) => new(live.Session, configurations, keeps: true);

    /// <param name="asOf">Null for the read models as they are now.</param>
    internal async Task<Snapshot> OpenAsync(string tenant, AsOf? asOf, CancellationToken cancellation)
    {
        var live = await OpenAsync(tenant, cancellation);
        try
        {
            return asOf is { } instant ? await new Replay(live.Session, configurations, keeps: false).AtAsync(instant, cancellation) : live;
        }
        catch
        {
            await live.DisposeAsync();
            throw;
        }
    }

    /// <exception cref="RebuildingException">The read models are not whole.</exception>
    internal async Task<Snapshot> OpenAsync(string tenant, CancellationToken cancellation)
    {
        var session = store.LightweightSession(tenant);
        try
        {
            await session.FreezeAsync(cancellation);
            await ReadModelGeneration.ThrowIfRebuildingAsync(session, cancellation);
            return await TenantRows.FindAsync(session, cancellation) is { } mark
                ? new(session, await configurations.ConfigurationAtAsync(session, mark.Rules, cancellation), mark.Last)
                : new(session, await configurations.AsOfAsync(session, AsOf.After(0), cancellation), 0);
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }
}
