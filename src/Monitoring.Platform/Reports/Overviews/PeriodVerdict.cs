using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>One method's verdict on one statement.</summary>
[SchemaName("PeriodMark")]
public sealed record PeriodVerdict(Quarter Period, double? Score, string? Grade, Level? Level)
{
    internal static PeriodVerdict Of(ScoreRow row, int method) =>
        new(row.Period, row[method].Score.FiniteOrNull(), row[method].Grade?.Id, row[method].Grade?.Level);
}

/// <param name="Ungraded">Those with no score, or whose method has no grades.</param>
public sealed record LevelCounts(int Crisis, int Watch, int Ok, int Ungraded)
{
    public int Total => Crisis + Watch + Ok + Ungraded;

    /// <summary>Among those that have a grade; null if none has.</summary>
    public double? CrisisShare => Total == Ungraded ? null : (double)Crisis / (Total - Ungraded);

    public int Of(Level? level) => level switch { Level.Crisis => Crisis, Level.Watch => Watch, Level.Ok => Ok, _ => Ungraded };

    internal static LevelCounts Count(IEnumerable<Level?> levels)
    {
        var counts = new int[4];
        foreach (var level in levels)
            counts[level switch { Level.Crisis => 0, Level.Watch => 1, Level.Ok => 2, _ => 3 }]++;
        return new(counts[0], counts[1], counts[2], counts[3]);
    }
}
