using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Host.Assess;

/// <summary><c>{"items": […]}</c>, with an assessment on each line, and the field names of the API.</summary>
internal static class JsonOutput
{
    /// <summary>An explanation is tens of kilobytes long.</summary>
    private const int RowsInBlock = 128, ExplanationsInBlock = 8;

    public static void Write(Results results, bool explains, Stream output)
    {
        output.Write("{\"items\":["u8);
        RowBlocks.Write(results, explains ? ExplanationsInBlock : RowsInBlock, output, (rows, isFirst, buffer) =>
        {
            foreach (var row in rows)
            {
                buffer.Write(isFirst && buffer.Length == 0 ? "\n"u8 : ",\n"u8);
                JsonSerializer.Serialize<object>(buffer, explains ? results.Explain(row) : Brief(results, row), PublicJson.Options);
            }
        });
        output.Write("\n]}\n"u8);
    }

    private static Item Brief(Results results, ScoreRow row) => new(
        row.Enterprise, row.Period, row.Cohort.Key.Cohort, row.Cohort.Norms.Peers, row.Cohort.Benchmark,
        results.Engine.Methods.Index().ToDictionary(method => method.Item.Id, method => Mark.Of(row[method.Index])),
        results.WithRatios ? Ratio.All.ToDictionary(ratio => ratio.Id, ratio => Brief(row.Member![ratio])) : null,
        Risk.Of(row.RiskFigures), row.Flags.Kinds);

    private static RatioValue Brief(double ratio) => new(ratio.FiniteOrNull(), ValueStates.Of(ratio));

    private sealed record Item(
        string Enterprise, Quarter Period, string Cohort, int Peers, BenchmarkUse? Benchmark, Dictionary<string, Mark> Methods,
        Dictionary<string, RatioValue>? Ratios, Risk Risk, IReadOnlyList<FlagKind> Flags);

    private sealed record RatioValue(double? Value, ValueState State);
}
