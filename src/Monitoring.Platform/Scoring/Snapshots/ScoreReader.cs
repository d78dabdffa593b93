using Marten;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>Opens the snapshots through which every query reads scores.</summary>
public sealed class ScoreReader(IDocumentStore store, ScoringConfigurations configurations, ProjectionProgress progress)
    : IEngineSource
{
    public Task<Engine> LatestEngineAsync(string tenant, CancellationToken cancellation) =>
        EngineAsOfAsync(tenant, AsOf.Latest, cancellation);

    public async Task<Engine> EngineAsOfAsync(string tenant, AsOf instant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var configuration = await configurations.AsOfAsync(session, instant, cancellation);
        return configuration.Engine;
    }

    /// <summary>Waits for the projection. It is for a query that must reflect every write that was answered before it.</summary>
    internal async Task CatchUpAsync(string tenant, CancellationToken cancellation)
    {
        // A rebuild can take minutes, so the query is refused rather than kept waiting.
        await using (var session = store.LightweightSession(tenant))
            await ReadModelGeneration.ThrowIfRebuildingAsync(session, cancellation);
        await progress.WaitForScoresAsync(tenant, cancellation);
    }

    /// <summary>For a query that looks at several instants. The replay can be used until the snapshot is disposed of.</summary>
    internal Replay ReplayOf(Snapshot live) => new(live.Session, configurations, cachesStreams: true);

    /// <summary>What the changes of exchange rates after that event did, up to the snapshot.</summary>
    internal async Task<RateEffect> RateEffectSinceAsync(Snapshot snapshot, long sequence, CancellationToken cancellation)
    {
        var earlier = await configurations.AsOfAsync(snapshot.Session, AsOf.After(sequence), cancellation);
        return new RateEffect(earlier.Engine.Rates, snapshot.Engine.Rates);
    }

    /// <param name="asOf">Null for the read models as they are now.</param>
    internal async Task<Snapshot> OpenAsync(string tenant, AsOf? asOf, CancellationToken cancellation)
    {
        var live = await OpenAsync(tenant, cancellation);
        if (asOf is not { } instant)
            return live;

        try
        {
            // The past snapshot takes over the live one's session, and disposes of it.
            var replay = new Replay(live.Session, configurations, cachesStreams: false);
            return await replay.AtAsync(instant, cancellation);
        }
        catch
        {
            await live.DisposeAsync();
            throw;
        }
    }

    /// <exception cref="RebuildingException">The read models are not complete.</exception>
    /// <exception cref="TenantSetAsideException">The tenant's read models are out of date.</exception>
    internal async Task<Snapshot> OpenAsync(string tenant, CancellationToken cancellation)
    {
        var session = store.LightweightSession(tenant);
        try
        {
            await session.BeginSnapshotAsync(cancellation);
            await ReadModelGeneration.ThrowIfRebuildingAsync(session, cancellation);
            await SetAsideRows.ThrowIfSetAsideAsync(session, cancellation);

            if (await TenantRows.FindAsync(session, cancellation) is not { } position)
            {
                // The tenant is so new that the projection has not seen it. It has no scores, and its first configuration.
                var first = await configurations.AsOfAsync(session, AsOf.After(0), cancellation);
                return new(session, first, sequence: 0);
            }

            var configuration = await configurations.AtAsync(session, position, cancellation);
            return new(session, configuration, position.LastSequence);
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }
}
