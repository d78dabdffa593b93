using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Tuning.Benchmarks;

/// <summary>Tells a tenant of a benchmark that cannot serve any of its cohorts.</summary>
internal static class BenchmarkCoverage
{
    /// <param name="sizes">Every cohort of the tenant, in every quarter.</param>
    public static BenchmarkView WithCoverage(this BenchmarkView benchmark, Policy policy, IReadOnlyList<CohortSize> sizes)
    {
        var isTooNarrow = benchmark.Problems.Any(problem => problem.Code == "benchmark-narrower");
        if (isTooNarrow || sizes.Count == 0)
            return benchmark;

        var held = benchmark.Cohorts.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var shared = sizes.Where(size => held.Contains(CohortId.Parse(size.Cohort, benchmark.CohortBy).Text)).ToList();
        if (shared.Count == 0)
        {
            var message = UserMessage.Of("benchmark-covers-no-sector", "It covers none of your sectors, so it is not used.");
            return benchmark.With(new Finding(Severity.Notice, "benchmark-no-sector", message, "cohorts"));
        }

        if (!shared.Exists(size => size.Period >= benchmark.From && size.Period - benchmark.To <= policy.BenchmarkAge))
        {
            var message = UserMessage.Of(
                "benchmark-covers-no-quarter", "Its quarters are too early or too late for your statements, so it is not used.");
            return benchmark.With(new Finding(Severity.Notice, "benchmark-no-quarter", message, "cohorts"));
        }

        return benchmark;
    }

    private static BenchmarkView With(this BenchmarkView benchmark, Finding notice) =>
        benchmark with { Problems = [.. benchmark.Problems, notice] };
}
