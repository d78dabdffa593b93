using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Scoring.Assessments;

public sealed record VerdictView(double? Score, string? Grade, Level? Level);

public sealed record RatioValue(double? Value, ValueState State);

/// <summary>A row of the score table. The enterprise's own assessment has the reasons.</summary>
public sealed record ScoreView(
    string Enterprise, Quarter Period, string Cohort, int Peers, IReadOnlyDictionary<string, VerdictView> Methods,
    IReadOnlyDictionary<string, RatioValue>? Ratios)
{
    /// <summary>The rating's verdict, and the money at risk.</summary>
    public Risk? Risk { get; init; }

    /// <summary>Set if the cohort has too few members, and a benchmark stands in for it.</summary>
    public BenchmarkUse? Benchmark { get; init; }

    /// <summary>The kinds of the open flags that these scores rest on.</summary>
    public IReadOnlyList<FlagKind> Flags { get; init; } = [];

    internal static ScoreView Of(ScoreRow row)
    {
        var cohort = row.Cohort;
        var verdicts = cohort.Methods.Index().ToDictionary(method => method.Item.Id, method => ViewOf(row[method.Index]));
        var ratios = row.Member is { } member ? RatiosOf(member) : null;
        return new ScoreView(row.Enterprise, row.Period, cohort.Key.Cohort, cohort.Norms.Peers, verdicts, ratios)
        {
            Risk = Risk.Of(row.RiskFigures),
            Benchmark = cohort.Benchmark,
            Flags = row.Flags.Kinds,
        };
    }

    private static VerdictView ViewOf(Verdict verdict) =>
        new(verdict.Score.FiniteOrNull(), verdict.Grade?.Id, verdict.Grade?.Level);

    private static Dictionary<string, RatioValue> RatiosOf(Member member) => Ratio.All.ToDictionary(
        ratio => ratio.Id,
        ratio => new RatioValue(member[ratio].FiniteOrNull(), ValueStates.Of(member[ratio])));
}
