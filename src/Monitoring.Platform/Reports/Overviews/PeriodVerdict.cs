using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>One method's verdict on one statement.</summary>
[SchemaName("PeriodMark")]
public sealed record PeriodVerdict(Quarter Period, double? Score, string? Grade, Level? Level)
{
    /// <summary>The kinds of the open flags that it rests on.</summary>
    public IReadOnlyList<FlagKind> Flags { get; init; } = [];

    internal static PeriodVerdict Of(ScoreRow row, int method)
    {
        var verdict = row[method];
        return new(row.Period, verdict.Score.FiniteOrNull(), verdict.Grade?.Id, verdict.Grade?.Level) { Flags = row.Flags.Kinds };
    }
}
