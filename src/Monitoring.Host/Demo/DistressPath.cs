namespace Monitoring.Host.Demo;

/// <summary>
/// When an enterprise falls into distress, how deeply, and whether it recovers. Times count quarters back from the last one, so that a
/// path ends the same way whichever quarter is the last.
/// </summary>
/// <param name="Depth">How bad it gets: 0 is no trouble, and 1 ruins most enterprises within two years.</param>
/// <param name="Rescue">When its owners step in, if they do.</param>
internal sealed record DistressPath(double Depth = 0, int Onset = 0, int? Rescue = null)
{
    private const double QuartersToFall = 3;
    private const double QuartersToRecover = 3;

    public static DistressPath Steady { get; } = new();

    public static DistressPath Draw(SeededRandom random, Sector sector)
    {
        if (sector.IsInDownturn)
        {
            return random.Chance(0.7)
                ? new(random.Between(1.2, 1.5), 7 + random.Below(4))
                : new(random.Between(0.2, 0.45), 5 + random.Below(2));
        }

        return random.Between(0, 1) switch
        {
            // Some were in trouble before the first statement: a real register always has a few.
            < 0.08 => new(random.Between(0.8, 1.1), 22 + random.Below(4)),
            < 0.14 => new(random.Between(0.8, 1.15), 2 + random.Below(11)),
            < 0.20 => new(random.Between(0.9, 1.2), 13 + random.Below(4), 4 + random.Below(3)),
            < 0.36 => new(random.Between(0.1, 0.35), 2 + random.Below(18)),
            _ => Steady,
        };
    }

    /// <summary>From 0 to <see cref="Depth"/>.</summary>
    public double DistressAt(int quartersBeforeLast)
    {
        var fallen = Math.Clamp((Onset - quartersBeforeLast) / QuartersToFall, 0, 1);
        var recovered = Rescue is { } rescue ? Math.Clamp((rescue - quartersBeforeLast + 1) / QuartersToRecover, 0, 1) : 0;
        return Depth * fallen * (1 - recovered);
    }

    public bool IsBeingRescuedAt(int quartersBeforeLast) => Rescue - quartersBeforeLast is >= 0 and < (int)QuartersToRecover;
}
