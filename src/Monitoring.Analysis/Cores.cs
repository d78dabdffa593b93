namespace Monitoring.Analysis;

/// <summary>Shares the work on a large cohort among the cores. For a small one, waking another thread takes longer than the work.</summary>
internal static class Cores
{
    private const int MembersInBlock = 2_048;

    /// <summary>Calls <paramref name="work"/> with the first place of each block of members, and the place after its last.</summary>
    public static void ForBlocks(int members, Action<int, int> work)
    {
        var blocks = (members + MembersInBlock - 1) / MembersInBlock;
        For(blocks, members, block => work(block * MembersInBlock, Math.Min(members, (block + 1) * MembersInBlock)));
    }

    /// <summary>Does jobs that share nothing that they write, and each of which takes time in step with the number of members.</summary>
    public static void For(int jobs, int members, Action<int> work)
    {
        if (members > MembersInBlock)
        {
            Parallel.For(0, jobs, work);
            return;
        }

        for (var job = 0; job < jobs; job++)
            work(job);
    }
}
