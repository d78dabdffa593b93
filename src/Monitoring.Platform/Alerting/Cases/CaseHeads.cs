using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Keeps the heads of a tenant's cases on the node, and brings in those that have changed.</summary>
internal sealed class CaseHeads(NodeCache cache)
{
    private readonly TenantGates loading = new(places: 1);

    /// <summary>Those of all the cases that the session sees.</summary>
    /// <param name="session">That of a snapshot.</param>
    public async Task<CaseHead[]> AllAsync(IQuerySession session, Caller caller, CancellationToken cancellation)
    {
        var key = new CacheKey(caller.Tenant, nameof(CaseHeads), caller.Incarnation);
        var lastChange = await CaseRows.LastChangeAsync(session, cancellation);

        using var place = await loading.EnterAsync(caller.Tenant, cancellation);
        var known = cache.Get<Kept>(key) ?? new Kept([], LastChange: -1, Bytes: 0);
        if (known.LastChange == lastChange)
            return known.Heads;

        // Another request has cached cases that were written after this snapshot was taken.
        if (known.LastChange > lastChange)
        {
            var later = Array.FindAll(known.Heads, head => head.ChangedAt > lastChange);
            var before = await CaseRows.FindAsync(session, new(Ids: Array.ConvertAll(later, head => head.Id)), cancellation);
            return known.Heads.With(later, before.Select(state => new CaseHead(state, lastChange)), CaseHead.BySubject);
        }

        var changed = await CaseRows.HeadsSinceAsync(session, known.LastChange, cancellation);
        var places = changed.Select(head => Array.BinarySearch(known.Heads, head, CaseHead.BySubject));
        var replaced = places.Where(found => found >= 0).Select(found => known.Heads[found]).ToList();
        var bytes = known.Bytes + changed.Sum(head => head.Bytes) - replaced.Sum(head => head.Bytes);
        var kept = new Kept(known.Heads.With(replaced, changed, CaseHead.BySubject), lastChange, bytes);
        return cache.Set(key, kept, bytes, CacheWorth.Essential, ScoreIndexCache.IdleLimit).Heads;
    }

    /// <param name="Heads">In the order of <see cref="CaseHead.BySubject"/>.</param>
    private sealed record Kept(CaseHead[] Heads, long LastChange, long Bytes);
}
