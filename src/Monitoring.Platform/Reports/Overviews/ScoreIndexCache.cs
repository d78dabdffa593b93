using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>Keeps the book of each tenant that is being looked at, and brings it up to date when it is opened.</summary>
public sealed class ScoreIndexCache(ScoreReader scores) : IDisposable
{
    private const int MaxRows = 2_000_000;

    private readonly MemoryCache kept = new(new MemoryCacheOptions { SizeLimit = MaxRows });

    /// <summary>A tenant's readers take turns, so that ten who come at once do not load ten books.</summary>
    private readonly ConcurrentDictionary<string, SemaphoreSlim> turns = [];

    /// <summary>A number that grows whenever the tenant's scores or enterprises change.</summary>
    public async Task<long> VersionAsync(Requires<Can.Read> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        return snapshot.Sequence;
    }

    public void Dispose() => kept.Dispose();

    internal async Task<ScoreIndex> OpenAsync(string tenant, CancellationToken cancellation)
    {
        var turn = turns.GetOrAdd(tenant, _ => new(1));
        await turn.WaitAsync(cancellation);
        try
        {
            await using var snapshot = await scores.OpenAsync(tenant, cancellation);

            // Another engine means other rules, or a new tenant under the id of a deleted one.
            var scoreIndex = kept.Get<ScoreIndex>(tenant) is { } last && last.Engine == snapshot.Engine ? last : ScoreIndex.Empty(snapshot.Engine);
            return scoreIndex.Sequence == snapshot.Sequence ? scoreIndex : Keep(tenant, await scoreIndex.UpToAsync(snapshot, cancellation));
        }
        finally
        {
            turn.Release();
        }
    }

    private ScoreIndex Keep(string tenant, ScoreIndex scoreIndex) => kept.Set(tenant, scoreIndex, new MemoryCacheEntryOptions
    {
        Size = scoreIndex.Cohorts.Sum(cohort => cohort.Enterprises.Length),
        SlidingExpiration = TimeSpan.FromMinutes(20),
    });
}
