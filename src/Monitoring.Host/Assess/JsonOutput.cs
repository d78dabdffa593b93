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
    public static void Write(Results results, bool explains, Stream output)
    {
        using var buffered = new BufferedStream(output, 1 << 16);
        buffered.Write("{\"items\":["u8);
        foreach (var (index, row) in results.Rows.Index())
        {
            buffered.Write(index == 0 ? "\n"u8 : ",\n"u8);
            buffered.Write(
                JsonSerializer.SerializeToUtf8Bytes<object>(explains ? results.Explain(row) : Brief(results, row), PublicJson.Options));
        }

        buffered.Write("\n]}\n"u8);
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
