namespace Monitoring.Host.Demo;

/// <summary>
/// An enterprise's fortunes. Times are in quarters before the last, so that a story ends the same way whenever it is told.
/// </summary>
/// <param name="Depth">How bad it gets: 0 is no trouble, and 1 ruins most enterprises within two years.</param>
/// <param name="Rescue">When its owners step in, if they do.</param>
internal sealed record Story(double Depth = 0, int Onset = 0, int? Rescue = null)
{
    private const double QuartersToFall = 3;
    private const double QuartersToMend = 3;

    public static Story Steady { get; } = new();

    public static Story Draw(Dice dice, Sector sector)
    {
        if (sector.IsInDownturn)
            return dice.Chance(0.7) ? new(dice.Between(1.2, 1.5), 7 + dice.Below(4)) : new(dice.Between(0.2, 0.45), 5 + dice.Below(2));

        return dice.Between(0, 1) switch
        {
            // Some were in trouble before the first statement: a real register always has a few.
            < 0.08 => new(dice.Between(0.8, 1.1), 22 + dice.Below(4)),
            < 0.14 => new(dice.Between(0.8, 1.15), 2 + dice.Below(11)),
            < 0.20 => new(dice.Between(0.9, 1.2), 13 + dice.Below(4), 4 + dice.Below(3)),
            < 0.36 => new(dice.Between(0.1, 0.35), 2 + dice.Below(18)),
            _ => Steady,
        };
    }

    /// <summary>From 0 to <see cref="Depth"/>.</summary>
    public double StressAt(int quartersBeforeLast)
    {
        var fallen = Math.Clamp((Onset - quartersBeforeLast) / QuartersToFall, 0, 1);
        var mended = Rescue is { } rescue ? Math.Clamp((rescue - quartersBeforeLast + 1) / QuartersToMend, 0, 1) : 0;
        return Depth * fallen * (1 - mended);
    }

    public bool IsBeingRescuedAt(int quartersBeforeLast) => Rescue - quartersBeforeLast is >= 0 and < (int)QuartersToMend;
}
