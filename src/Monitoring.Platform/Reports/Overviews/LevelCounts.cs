using Monitoring.Analysis.Methods;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Ungraded">Those with no score, or whose method has no grades.</param>
public sealed record LevelCounts(int Crisis, int Watch, int Ok, int Ungraded)
{
    public int Total => Crisis + Watch + Ok + Ungraded;

    /// <summary>Among those that have a grade; null if none has.</summary>
    public double? CrisisShare => ShareOf(Level.Crisis);

    /// <summary>Among those that have a grade; null if none has.</summary>
    public double? ShareOf(Level level) => Total == Ungraded ? null : (double)Of(level) / (Total - Ungraded);

    public int Of(Level? level) => level switch
    {
        Level.Crisis => Crisis,
        Level.Watch => Watch,
        Level.Ok => Ok,
        _ => Ungraded,
    };
}

/// <summary>Counts levels one at a time.</summary>
internal sealed class LevelTally
{
    private readonly int[] counts = new int[Levels.Count];

    /// <summary>Every level, and null for none, each at its place.</summary>
    public static IReadOnlyList<Level?> Levels { get; } = [Level.Ok, Level.Watch, Level.Crisis, null];

    public LevelCounts Counts => new(Of(Level.Crisis), Of(Level.Watch), Of(Level.Ok), Ungraded: Of(null));

    public static int PlaceOf(Level? level) => (int?)level ?? (int)Level.Crisis + 1;

    public void Add(Level? level) => counts[PlaceOf(level)]++;

    private int Of(Level? level) => counts[PlaceOf(level)];
}
