using Marten;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Editions;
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
    internal Task CatchUpAsync(string tenant, CancellationToken cancellation) => progress.WaitForScoresAsync(tenant, cancellation);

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

    /// <exception cref="TenantSetAsideException">The tenant's read models are out of date.</exception>
    internal async Task<Snapshot> OpenAsync(string tenant, CancellationToken cancellation)
    {
        while (true)
        {
            if (await TryOpenAsync(tenant, cancellation) is { } snapshot)
                return snapshot;
            await progress.WaitAsync(tenant, cancellation);
        }
    }

    /// <returns>Null if the tenant's first edition is being built, as after an upgrade. Half of it would look right and be wrong.</returns>
    private async Task<Snapshot?> TryOpenAsync(string tenant, CancellationToken cancellation)
    {
        var session = store.LightweightSession(tenant);
        Snapshot? snapshot = null;
        try
        {
            await session.BeginSnapshotAsync(cancellation);
            await SetAsideRows.ThrowIfSetAsideAsync(session, cancellation);
            if (await EditionRows.ShownAsync(session, cancellation) is { Position: var position })
            {
                snapshot = new(session, await configurations.AtAsync(session, position, cancellation), position.LastSequence);
            }
            else if (await DueRows.FindAsync(session, cancellation) is null)
            {
                // The tenant is so new that the projection has not seen it. It has no scores, and its first configuration.
                snapshot = new(session, await configurations.AsOfAsync(session, AsOf.After(0), cancellation), sequence: 0);
            }
            return snapshot;
        }
        finally
        {
            if (snapshot is null)
                await session.DisposeAsync();
        }
    }
}
