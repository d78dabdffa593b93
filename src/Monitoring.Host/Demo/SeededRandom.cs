namespace Monitoring.Host.Demo;

/// <summary>
/// Random numbers that are the same on every platform and runtime: SplitMix64 and plain arithmetic. System.Random may change between
/// releases, and Math.Exp and Math.Log differ in their last bit between systems.
/// </summary>
internal sealed class SeededRandom
{
    private ulong state;

    /// <summary>Each combination of keys has a sequence of its own.</summary>
    public SeededRandom(params ReadOnlySpan<int> keys)
    {
        foreach (var key in keys)
            state = Next() ^ (uint)key;
    }

    public double Between(double least, double most) => least + ((most - least) * (Next() >> 11) / (1UL << 53));

    public int Below(int count) => (int)(Next() % (ulong)count);

    public bool Chance(double probability) => Between(0, 1) < probability;

    /// <summary>A nearly normal draw with mean 0. It sums four uniform draws, so it never lies beyond 3.5 deviations.</summary>
    public double Normal(double deviation)
    {
        var bits = Next();
        var sum = (bits & 0xFFFF) + ((bits >> 16) & 0xFFFF) + ((bits >> 32) & 0xFFFF) + (bits >> 48);
        return ((sum / 65535.0) - 2) * 1.7320508 * deviation;
    }

    /// <summary>A log-normal factor whose median is 1.</summary>
    public double Factor(double deviation)
    {
        var factor = 1 + (Normal(deviation) / 256);
        for (var squarings = 0; squarings < 8; squarings++)
            factor *= factor;
        return factor;
    }

    private ulong Next()
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
