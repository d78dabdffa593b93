using System.CommandLine;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Statements;

namespace Monitoring.Host.Assess;

/// <summary>The option <c>--write-benchmark</c>.</summary>
internal sealed class BenchmarkOutput
{
    private readonly Option<string> destination = new("--write-benchmark")
    {
        HelpName = "FILE",
        Description = $"Also write the norms of cohorts with {Benchmark.MinMembers} members or more, for --benchmark or a tenant.",
    };

    public BenchmarkOutput(Command command) => command.Options.Add(destination);

    /// <returns>Why it was not written; null if it was, or was not asked for.</returns>
    public string? Write(ParseResult parsed, Results results)
    {
        if (parsed.GetValue(destination) is not { } path)
            return null;

        var small = new List<CohortKey>();
        var name = Labels.Tidy(Path.GetFileNameWithoutExtension(path)) ?? "benchmark";
        var benchmark = Benchmark.Of(name, results.Engine, CohortsOf(results, small));
        if (benchmark.Cohorts.Count == 0)
            return $"No cohort has {Benchmark.MinMembers} members or more, so there is no benchmark to write.";
        try
        {
            File.WriteAllText(path, BenchmarkJson.Write(benchmark) + "\n");
            if (benchmark.LeftOut > 0)
                parsed.InvocationConfiguration.Error.WriteLine(LeftOut(small));
            return null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return $"The benchmark could not be written: {fault.Message}";
        }
    }

    /// <summary>A sector at a time, since a country's members do not fit in memory together.</summary>
    /// <param name="small">Gets the keys of those that are too small for a benchmark.</param>
    private static IEnumerable<List<Member>> CohortsOf(Results results, List<CohortKey> small)
    {
        foreach (var sector in results.Enterprises.Values.GroupBy(enterprise => results.Engine.ParseCohort(enterprise.Sector)))
        {
            HeapSweeper.SweepIfGrown();
            var members = sector.AsParallel().SelectMany(enterprise => results.Engine.Prepare(enterprise.Load())).ToList();
            foreach (var cohort in members.GroupBy(member => member.Key, (_, same) => same.ToList()))
            {
                if (cohort.Count < Benchmark.MinMembers)
                    small.Add(cohort[0].Key);
                yield return cohort;
            }
        }
    }

    private static string LeftOut(List<CohortKey> keys)
    {
        var small = keys.CountBy(key => key.Cohort).OrderBy(cohort => cohort.Key, StringComparer.Ordinal)
            .Select(cohort => $"{cohort.Key} ({cohort.Value} {(cohort.Value == 1 ? "quarter" : "quarters")})");
        return $"Cohorts left out of the benchmark, with under {Benchmark.MinMembers} members: {string.Join(", ", small)}.";
    }
}
