using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>One method's verdict on one statement.</summary>
[SchemaName("PeriodMark")]
public sealed record PeriodVerdict(Quarter Period, double? Score, string? Grade, Level? Level)
{
    internal static PeriodVerdict Of(ScoreRow row, int method)
    {
        var verdict = row[method];
        return new(row.Period, verdict.Score.FiniteOrNull(), verdict.Grade?.Id, verdict.Grade?.Level);
    }
}
