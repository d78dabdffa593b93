using System.Runtime.CompilerServices;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>
/// A snapshot with exactly its index. Scores are read from the snapshot when they are needed. What is worked out from them is cached
/// on the node under the versions of their cohorts, unless the snapshot is of the past. Not for use from several threads.
/// </summary>
/// <param name="cache">Null if nothing is to be cached.</param>
/// <param name="loading">Has a place for one request of each tenant, so that those which arrive together load the latest rows once.</param>
internal sealed class IndexedSnapshot(Snapshot snapshot, ScoreIndex index, NodeCache? cache, TenantGates loading)
{
    /// <summary>It bounds the scores that one read brings into memory, unless one quarter of a cohort has more.</summary>
    private const int MembersAtOnce = 50_000;

    private static readonly TimeSpan IdleLimitOfSpares = TimeSpan.FromMinutes(5);

    /// <summary>Those of the past are not stored, so they are noted as its scores go by.</summary>
    private readonly Dictionary<CohortKey, CohortNorms> pastNorms = [];

    public Snapshot Snapshot => snapshot;

    public ScoreIndex Index => index;

    public Engine Engine => snapshot.Engine;

    private string Tenant => snapshot.Session.TenantId;

    /// <summary>An estimate for scores whose codes are the index's own.</summary>
    public static long BytesOf(CohortScores scores) =>
        Footprint.Of(scores.Enterprises) + Footprint.Of(scores.Scores) + Footprint.Of(scores.Grades) + Footprint.Of(scores.Assets)
        + Footprint.Of(scores.RiskValues) + Footprint.Of(scores.Norms.Values);

    /// <param name="upTo">Null for each enterprise's latest statement.</param>
    public async Task<LatestScores> LatestAsync(Quarter? upTo, CancellationToken cancellation)
    {
        // Quarters that hold the same statements share one entry.
        upTo = index.Periods.Any(period => period > upTo) ? index.Periods.LastOrDefault(period => period <= upTo) : null;
        if (cache is null)
            return await LatestScores.LoadAsync(this, upTo, earlier: null, cancellation);

        var key = new CacheKey(Tenant, nameof(LatestScores), upTo);
        if (cache.Get<LatestScores>(key) is { } current && current.Index == index)
            return current;

        using var place = await loading.EnterAsync(Tenant, cancellation);
        var earlier = cache.Get<LatestScores>(key);
        if (earlier?.Index == index)
            return earlier;

        var latest = await LatestScores.LoadAsync(this, upTo, earlier ?? cache.Get<LatestScores>(key with { Id = null }), cancellation);
        var isBehind = earlier?.Index.Sequence > index.Sequence && earlier.Index.Engine.DiffersOnlyInRatesFrom(Engine);
        if (isBehind)
            return latest;
        return cache.Set(key, latest, latest.Bytes, upTo is null ? CacheWorth.Essential : CacheWorth.Usual, ScoreIndexCache.IdleLimit);
    }

    /// <summary>The whole scores of these quarters of a cohort, in their order. They are read a few at a time, and not cached.</summary>
    public async IAsyncEnumerable<(CohortVersion Version, CohortScores Scores)> ScoresAsync(
        IndexedCohort cohort, IEnumerable<CohortVersion> quarters, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // The past reads the cohort's events again for each request, so it is asked once.
        var isPast = snapshot is PastSnapshot;
        foreach (var versions in quarters.InBatches(_ => isPast ? 0 : cohort.Enterprises.Length, MembersAtOnce))
        {
            var found = await snapshot.ScoresAsync(versions.ConvertAll(version => version.Key), cancellation);
            var byKey = found.ToDictionary(scores => scores.Key);
            foreach (var version in versions)
            {
                if (isPast)
                    pastNorms[version.Key] = byKey[version.Key].Norms;
                yield return (version, byKey[version.Key]);
            }
        }
    }

    /// <summary>What that kind of digest makes of each of these quarters of a cohort, in their order.</summary>
    public async Task<List<T>> DigestAsync<T>(
        ICohortDigest<T> digest, IndexedCohort cohort, IReadOnlyList<CohortVersion> quarters, CancellationToken cancellation)
        where T : class
    {
        CacheKey KeyOf(CohortVersion version) => new(Tenant, digest.Kind, version.Key);

        var results = new Dictionary<CohortVersion, T>();
        foreach (var version in quarters)
        {
            var cached = cache?.Get<Digested<T>>(KeyOf(version));
            if (cached?.Version == version && cached.Other == digest.AlsoRestsOn(cohort, version))
                results[version] = cached.Value;
        }

        var idleLimit = digest.Worth == CacheWorth.Spare ? IdleLimitOfSpares : ScoreIndexCache.IdleLimit;
        var missing = quarters.Where(version => !results.ContainsKey(version)).ToList();
        await foreach (var (version, scores) in ScoresAsync(cohort, missing, cancellation))
        {
            var value = digest.Of(scores, cohort);
            var digested = new Digested<T>(version, digest.AlsoRestsOn(cohort, version), value);
            cache?.Set(KeyOf(version), digested, digest.BytesOf(value), digest.Worth, idleLimit);
            results[version] = value;
        }

        return [.. quarters.Select(version => results[version])];
    }

    /// <summary>
    /// The rows of a few enterprises in all their quarters, by code and oldest first. Each is scored again from its member and its
    /// cohort's norms, which is far less to read than the cohorts' scores.
    /// </summary>
    /// <param name="upTo">Null for no limit.</param>
    public async Task<ILookup<string, ScoreRow>> HistoriesAsync(string[] codes, Quarter? upTo, CancellationToken cancellation)
    {
        var members = codes is [] ? [] : await snapshot.MembersOfAsync(codes, cancellation);
        members.RemoveAll(member => member.Key.Period > upTo);

        var norms = await NormsAsync([.. members.Select(member => member.Key)], cancellation);
        return members
            .OrderBy(member => member.Key.Period)
            .ToLookup(member => member.Enterprise, member => Engine.ScoreOne(member, norms[member.Key]));
    }

    private async Task<Dictionary<CohortKey, CohortNorms>> NormsAsync(HashSet<CohortKey> keys, CancellationToken cancellation)
    {
        if (snapshot is not PastSnapshot)
            return keys.Count == 0 ? [] : await snapshot.NormsAsync(keys, cancellation);

        foreach (var cohort in keys.Select(key => index.Find(key.Id)!).Distinct())
        {
            var unseen = cohort.Quarters.Where(version => keys.Contains(version.Key) && !pastNorms.ContainsKey(version.Key));
            await ScoresAsync(cohort, [.. unseen], cancellation).CountAsync(cancellation);
        }

        return pastNorms;
    }

    private sealed record Digested<T>(CohortVersion Version, CohortVersion? Other, T Value);
}
