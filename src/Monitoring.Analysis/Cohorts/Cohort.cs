using System.Buffers;
using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Cohorts;

/// <summary>The members of one sector in one quarter. Several threads may use it, if each asks for other ratios.</summary>
public sealed class Cohort(IReadOnlyList<Member> members)
{
    /// <summary>So many ratios lie in one line of the processor's cache, so reading them all costs little more than reading one.</summary>
    private const int RatiosInBlock = 8;

    private readonly Sample?[] samples = new Sample?[Ratio.All.Count];
    private readonly double[][] rows = [.. members.Select(member => member.Values)];

    /// <summary>Each holds the values of neighbouring ratios: all of the first, then all of the second, and so on.</summary>
    private readonly double[]?[] blocks = new double[1 + (Ratio.All.Count / RatiosInBlock)][];

    private readonly object?[] blockLocks = new object[1 + (Ratio.All.Count / RatiosInBlock)];

    public IReadOnlyList<Member> Members { get; } = members;

    public Sample this[Ratio ratio] => samples[ratio.Index] ??= Sample.Taking(ColumnOf(ratio));

    /// <summary>
    /// Gives its room to the next cohort, after which no sample of it may be used. A large cohort takes tens of megabytes, which only
    /// a full garbage collection would free.
    /// </summary>
    internal void Release()
    {
        foreach (var block in blocks)
        {
            if (block is not null)
                ArrayPool<double>.Shared.Return(block);
        }

        Array.Clear(blocks);
        Array.Clear(samples);
    }

    private Memory<double> ColumnOf(Ratio ratio)
    {
        var place = ratio.Index / RatiosInBlock;
        var block = LazyInitializer.EnsureInitialized(ref blocks[place], ref blockLocks[place], () => ReadBlock(place * RatiosInBlock));
        return block.AsMemory(ratio.Index % RatiosInBlock * rows.Length, rows.Length);
    }

    private double[] ReadBlock(int firstRatio)
    {
        var width = Math.Min(RatiosInBlock, samples.Length - firstRatio);
        var count = rows.Length;
        var block = ArrayPool<double>.Shared.Rent(width * count);
        for (var row = 0; row < count; row++)
        {
            var values = rows[row].AsSpan(firstRatio, width);
            for (var i = 0; i < values.Length; i++)
                block[(i * count) + row] = values[i];
        }

        return block;
    }
}
