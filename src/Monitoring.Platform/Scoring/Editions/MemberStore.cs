using Marten;
using Monitoring.Analysis.Cohorts;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Editions;

/// <summary>Reads and changes the members of one edition, within one transaction. It decides which block each member goes in.</summary>
/// <param name="cache">Null for bulk work, which would only push out what single statements need.</param>
internal sealed class MemberStore(IQuerySession session, string edition, BlockCache? cache)
{
    /// <summary>Fewer new members than this join a block that has room. More start their own, so that bulk work reads none.</summary>
    private const int SmallestNewBlock = 16;

    /// <summary>The blocks of each cohort that has been looked at, as they now stand.</summary>
    private readonly Dictionary<CohortKey, List<MemberBlock>> blocksByCohort = [];

    /// <summary>The number of members of a cohort that has been changed or read.</summary>
    public int SizeOf(CohortKey key) => blocksByCohort[key].Sum(block => block.Size);

    public async Task ApplyAsync(MemberChanges changes, CancellationToken cancellation)
    {
        await ListBlocksAsync(changes.ByCohort.Keys, cancellation);
        var replaced = await BlocksLosingMembersAsync(changes, cancellation);
        replaced.AddRange(BlocksToJoin(changes, [.. replaced.Select(block => block.Key)]));

        var formerMembers = await ReadAsync(replaced, cancellation);
        var formerByCohort = formerMembers.SelectMany(members => members).ToLookup(member => member.Key);
        var written = changes.ByCohort.SelectMany(cohort => NewBlocks(formerByCohort[cohort.Key], cohort.Value)).ToList();
        await MemberRows.DeleteAsync(session, edition, replaced, cancellation);
        await MemberRows.InsertAsync(session, edition, written, cancellation);

        foreach (var block in replaced)
        {
            blocksByCohort[block.Key].Remove(block);
            cache?.Remove(block);
        }
        foreach (var (block, members) in written)
        {
            blocksByCohort[block.Key].Add(block);
            cache?.Add(block, members);
        }
    }

    /// <summary>The members of each of the cohorts. One that has none has no entry.</summary>
    public async Task<Dictionary<CohortKey, List<Member>>> MembersAsync(List<CohortKey> keys, CancellationToken cancellation)
    {
        await ListBlocksAsync(keys, cancellation);
        var blocks = keys.SelectMany(key => blocksByCohort[key].OrderBy(block => block.First, StringComparer.Ordinal)).ToList();
        var read = await ReadAsync(blocks, cancellation);
        return read.GroupBy(members => members[0].Key)
            .ToDictionary(cohort => cohort.Key, cohort => cohort.SelectMany(members => members).ToList());
    }

    /// <param name="former">The members of the cohort's blocks that are replaced.</param>
    private static IEnumerable<(MemberBlock Block, Member[] Members)> NewBlocks(IEnumerable<Member> former, CohortChange change)
    {
        var removed = change.Removed.ToHashSet();
        var members = former.Where(member => !removed.Contains(member.Enterprise)).Concat(change.Added);
        return members
            .OrderBy(member => member.Enterprise, StringComparer.Ordinal)
            .Chunk(MemberBlock.LargestSize)
            .Select(chunk => (MemberBlock.Of(chunk), chunk));
    }

    private async Task ListBlocksAsync(IEnumerable<CohortKey> keys, CancellationToken cancellation)
    {
        var unlisted = keys.Where(key => blocksByCohort.TryAdd(key, [])).ToList();
        foreach (var block in await MemberRows.BlocksAsync(session, edition, unlisted, cancellation))
            blocksByCohort[block.Key].Add(block);
    }

    private async Task<List<MemberBlock>> BlocksLosingMembersAsync(MemberChanges changes, CancellationToken cancellation)
    {
        var removedByCohort = changes.ByCohort
            .Where(cohort => cohort.Value.Removed.Count > 0)
            .ToDictionary(cohort => cohort.Key, cohort => cohort.Value.Removed.Order(StringComparer.Ordinal).ToArray());
        var candidates = removedByCohort
            .SelectMany(cohort => blocksByCohort[cohort.Key].Where(block => block.MayHoldAnyOf(cohort.Value)))
            .ToList();
        var codes = await MemberRows.CodesAsync(session, edition, candidates, cancellation);

        bool LosesAny(MemberBlock block, int place) =>
            Array.Exists(codes[place], code => Array.BinarySearch(removedByCohort[block.Key], code, StringComparer.Ordinal) >= 0);

        return [.. candidates.Where(LosesAny)];
    }

    /// <param name="rewritten">The cohorts of which some block is written anyway, and can take the new members.</param>
    private IEnumerable<MemberBlock> BlocksToJoin(MemberChanges changes, HashSet<CohortKey> rewritten)
    {
        foreach (var (key, change) in changes.ByCohort)
        {
            if (rewritten.Contains(key) || change.Added.Count >= SmallestNewBlock)
                continue;
            if (blocksByCohort[key].MinBy(block => block.Size) is { } smallest && smallest.Size <= MemberBlock.LargestSize / 2)
                yield return smallest;
        }
    }

    /// <summary>Each block's members, in the order of the blocks.</summary>
    private async Task<List<Member[]>> ReadAsync(List<MemberBlock> blocks, CancellationToken cancellation)
    {
        var found = blocks.ToDictionary(block => block.Stamp, block => cache?.Find(block));
        var missing = blocks.FindAll(block => found[block.Stamp] is null);
        var read = await MemberRows.MembersAsync(session, edition, missing, cancellation);
        foreach (var (block, members) in missing.Zip(read))
        {
            found[block.Stamp] = members;
            cache?.Add(block, members);
        }
        return blocks.ConvertAll(block => found[block.Stamp]!);
    }
}
