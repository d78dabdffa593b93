using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.Configuration;

/// <param name="Cohorts">Those that it has in any quarter.</param>
/// <param name="Problems">Why it may not serve this tenant.</param>
public sealed record BenchmarkView(
    string Id, string Name, string Currency, CohortBy CohortBy, IReadOnlyList<string> Cohorts, Quarter From, Quarter To,
    DateTimeOffset RecordedAt, Author By, IReadOnlyList<Finding> Problems)
{
    internal static BenchmarkView Of(Benchmark benchmark, IEvent import, Policy policy) => new(
        BenchmarkImported.IdOf(import), benchmark.Name, benchmark.Currency, benchmark.CohortBy,
        Cohorts: [.. benchmark.Cohorts.Select(cohort => cohort.Cohort).Distinct().Order(StringComparer.Ordinal)],
        From: benchmark.Cohorts.Min(cohort => cohort.Period),
        To: benchmark.Cohorts.Max(cohort => cohort.Period),
        RecordedAt: AsOf.Of(import).Time,
        By: ((Recorded)import.Data).By,
        Problems: benchmark.NoticesFor(policy));
}
