using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Benchmarks;

/// <summary>The cohort of a benchmark that stands in for one with too few members.</summary>
/// <param name="Name">The benchmark's.</param>
public sealed record BenchmarkUse(string Name, string Cohort, Quarter Period, int Peers);

/// <summary>A benchmark's cohort, fitted to the policy and currency of those who borrow it.</summary>
internal sealed class Borrowed(Benchmark benchmark, BenchmarkCohort cohort, Policy policy, string homeCurrency)
{
    public BenchmarkUse Use { get; } = new(benchmark.Name, cohort.Cohort, cohort.Period, cohort.Peers);

    /// <summary>Null if the benchmark has nothing for the method.</summary>
    public double[]? NormsFor(Method method) => Covers(method) ? [.. method.NormNames.Select(name => Norm(method, name))] : null;

    public IEnumerable<string> NotesFor(Method method, Quarter period)
    {
        if (!Covers(method))
            yield break;
        yield return "benchmark";
        if (cohort.Period != period)
            yield return "benchmark-earlier";
        if (benchmark.Basis.DiffersFrom(policy).Contains(method.Id))
            yield return "benchmark-policy";
        if (method.NormNames.Any(name => IsIncomparable(BenchmarkJson.SubjectOf(name))))
            yield return "benchmark-currency";
    }

    // Without the quartiles of its score, a stage could not be told.
    private bool Covers(Method method) => method.NormNames.Count > 0 && method is not Warning.EarlyWarning
        && cohort.Norms.TryGetValue(method.Id, out var norms) && (method is not LifeCycle || norms.ContainsKey("score.q1"));

    private bool IsIncomparable(string subject) => benchmark.Currency != homeCurrency && Ratio.Find(subject)?.DependsOnCurrency == true;

    private double Norm(Method method, string name)
    {
        var (norms, subject) = (cohort.Norms[method.Id], BenchmarkJson.SubjectOf(name));
        var count = IsIncomparable(subject) ? 0 : norms.GetValueOrDefault($"{subject}.n", cohort.Peers);
        if (name == $"{subject}.n")
            return norms.ContainsKey(name) ? count : 0;
        return count >= policy.MinPeers ? norms.GetValueOrDefault(name, Numbers.Unknown) : Numbers.Unknown;
    }
}

/// <summary>Finds the benchmark for a cohort: that of the nearest quarter, never a later one; on a tie, the one added last.</summary>
internal sealed class BenchmarkShelf(IReadOnlyList<Benchmark> benchmarks, Policy policy, string homeCurrency)
{
    private readonly (Benchmark Benchmark, ILookup<string, BenchmarkCohort> Cohorts)[] shelf =
        [.. benchmarks.Reverse().Select(benchmark => (benchmark, benchmark.Cohorts.ToLookup(cohort => cohort.Cohort.ToLowerInvariant())))];

    /// <param name="peers">The cohort's own members.</param>
    public Borrowed? For(CohortKey key, int peers) => peers >= policy.MinPeers || shelf.Length == 0
        ? null
        : shelf.Where(entry => Serves(entry.Benchmark.CohortBy, policy.CohortBy))
            .SelectMany(entry => entry.Cohorts[key.Id.Widened(entry.Benchmark.CohortBy).Text]
                .Where(cohort => cohort.Peers >= policy.MinPeers)
                .Where(cohort => cohort.Period <= key.Period && key.Period - cohort.Period <= policy.BenchmarkAge)
                .Select(cohort => new Borrowed(entry.Benchmark, cohort, policy, homeCurrency)))
            .MaxBy(borrowed => borrowed.Use.Period);

    /// <summary>A division's norms can stand in for one of its classes, but a class's cannot for its division.</summary>
    internal static bool Serves(CohortBy benchmark, CohortBy own) => Breadth(benchmark) >= Breadth(own);

    private static int Breadth(CohortBy by) => by switch
    {
        CohortBy.Class => 0,
        CohortBy.Division => 1,
        CohortBy.Section => 2,
        _ => 3,
    };
}
