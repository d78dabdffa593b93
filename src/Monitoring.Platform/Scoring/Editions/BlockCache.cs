using Monitoring.Analysis.Cohorts;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Editions;

/// <summary>
/// Keeps the members of the cohorts that a tenant's single statements have lately been filed in. A large cohort takes longer to read than
/// to score.
/// </summary>
internal sealed class BlockCache(NodeCache cache, string tenant)
{
    /// <summary>What a member takes beside its values and its code.</summary>
    private const int BytesPerMember = 56;

    private static readonly TimeSpan IdleLimit = TimeSpan.FromMinutes(10);

    public Member[]? Find(MemberBlock block) => cache.Get<Member[]>(KeyOf(block));

    public void Add(MemberBlock block, Member[] members)
    {
        var bytes = members.Sum(member => BytesPerMember + Footprint.Of(member.Values) + Footprint.Of(member.Enterprise));
        cache.Set(KeyOf(block), members, bytes, CacheWorth.Spare, IdleLimit);
    }

    public void Remove(MemberBlock block) => cache.Remove(KeyOf(block));

    private CacheKey KeyOf(MemberBlock block) => new(tenant, "members", block.Stamp);
}
