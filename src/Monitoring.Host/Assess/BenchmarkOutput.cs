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

        var members = results.Enterprises.Values.AsParallel().SelectMany(results.Engine.Prepare).ToList();
        var benchmark = Benchmark.Of(
            Labels.Tidy(Path.GetFileNameWithoutExtension(path)) ?? "benchmark", results.Engine,
            members.GroupBy(member => member.Key, (_, cohort) => cohort.ToList()));
        if (benchmark.Cohorts.Count == 0)
            return $"No cohort has {Benchmark.MinMembers} members or more, so there is no benchmark to write.";
        try
        {
            File.WriteAllText(path, BenchmarkJson.Write(benchmark) + "\n");
            if (benchmark.LeftOut > 0)
                parsed.InvocationConfiguration.Error.WriteLine(LeftOut(members));
            return null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return $"The benchmark could not be written: {fault.Message}";
        }
    }

    private static string LeftOut(List<Member> members)
    {
        var small = members.CountBy(member => member.Key).Where(size => size.Value < Benchmark.MinMembers)
            .CountBy(size => size.Key.Cohort).OrderBy(cohort => cohort.Key, StringComparer.Ordinal)
            .Select(cohort => $"{cohort.Key} ({cohort.Value} {(cohort.Value == 1 ? "quarter" : "quarters")})");
        return $"Cohorts left out of the benchmark, with under {Benchmark.MinMembers} members: {string.Join(", ", small)}.";
    }
}
