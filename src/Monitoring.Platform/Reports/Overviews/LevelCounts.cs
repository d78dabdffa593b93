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

    internal static LevelCounts Count(IEnumerable<Level?> levels)
    {
        var all = levels.ToList();
        return new LevelCounts(
            Crisis: all.Count(level => level == Level.Crisis),
            Watch: all.Count(level => level == Level.Watch),
            Ok: all.Count(level => level == Level.Ok),
            Ungraded: all.Count(level => level is null));
    }
}
