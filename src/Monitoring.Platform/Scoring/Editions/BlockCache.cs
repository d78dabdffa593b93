using Microsoft.Extensions.Caching.Memory;
using Monitoring.Analysis.Cohorts;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Editions;

/// <summary>
/// Keeps the members of the cohorts that single statements have lately been filed in. A large cohort takes longer to read than to score.
/// </summary>
internal sealed class BlockCache : IDisposable
{
    /// <summary>What a member takes beside its values: two objects and its code.</summary>
    private const int BytesBesideValues = 120;

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = 200_000_000 });

    public Member[]? Find(MemberBlock block) => cache.Get<Member[]>(block.Stamp);

    public void Add(MemberBlock block, Member[] members)
    {
        var bytes = members.Length * (BytesBesideValues + (members[0].Values.Length * sizeof(double)));
        cache.Set(block.Stamp, members, new MemoryCacheEntryOptions { Size = bytes, SlidingExpiration = TimeSpan.FromMinutes(10) });
    }

    public void Remove(MemberBlock block) => cache.Remove(block.Stamp);

    public void Dispose() => cache.Dispose();
}
