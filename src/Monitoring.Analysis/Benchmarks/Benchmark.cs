using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Benchmarks;

/// <param name="Norms">By method, then by the name of the norm. One that the cohort does not give is left out.</param>
public sealed record BenchmarkCohort(
    string Cohort, Quarter Period, int Peers, IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Norms);

/// <summary>The part of a policy that shapes a cohort's norms.</summary>
public sealed record BenchmarkBasis(
    Trim Trim, double Tail, IReadOnlyDictionary<string, double> Optima, IReadOnlyDictionary<string, IReadOnlyList<double>> Marks)
{
    /// <summary>Each ratio's mean mark, and no single rater's.</summary>
    internal static BenchmarkBasis Of(Policy policy) => new(
        policy.LifeCycle.Trim, policy.FinancialPotential.Tail, policy.LifeCycle.Optima,
        policy.LifeCycle.Marks.Where(marks => marks.Value.Average() != 10)
            .ToDictionary(marks => marks.Key, IReadOnlyList<double> (marks) => [marks.Value.Average()]));

    /// <summary>The ids of the methods whose norms <paramref name="policy"/> would have drawn otherwise.</summary>
    internal IEnumerable<string> DiffersFrom(Policy policy)
    {
        var own = Of(policy);
        if (Tail != own.Tail)
            yield return "financial_potential";
        if (Trim != own.Trim || Optima.Count != own.Optima.Count || Optima.Except(own.Optima).Any() || Marks.Count != own.Marks.Count
            || Marks.Any(marks => own.Marks.GetValueOrDefault(marks.Key)?.SequenceEqual(marks.Value) != true))
        {
            yield return "life_cycle";
        }
    }
}

/// <summary>What large cohorts contribute to their members' scores, for those who have too few peers. It names no member.</summary>
/// <param name="Currency">That of the ratios which depend on one.</param>
public sealed record Benchmark(
    int Format, string Name, string Currency, CohortBy CohortBy, BenchmarkBasis Basis, IReadOnlyList<BenchmarkCohort> Cohorts)
{
    /// <summary>A smaller cohort's statistics say too much about each member.</summary>
    public const int MinMembers = 20;

    /// <summary>The fewest values of one ratio from which a benchmark takes a norm.</summary>
    private const int MinValues = 10;

    /// <summary>How many cohort-quarters were too small to be in it. It does not say which, since that tells of their members.</summary>
    public int LeftOut { get; init; }

    /// <param name="cohorts">The members of each cohort and quarter, as <paramref name="engine"/> prepared them.</param>
    public static Benchmark Of(string name, Engine engine, IEnumerable<IReadOnlyList<Member>> cohorts)
    {
        var policy = engine.Policy with { MinPeers = Math.Clamp(engine.Policy.MinPeers, MinValues, MinMembers) };

        // The fitted method ranks by size, and its norms would show the largest member's.
        var drawing = new Engine(policy.WithModel(null), engine.HomeCurrency);
        var large = new List<BenchmarkCohort>();
        var leftOut = 0;
        foreach (var members in cohorts)
        {
            if (members.Count >= MinMembers)
                large.Add(Draw(drawing, members));
            else
                leftOut++;
        }

        return new(
            BenchmarkJson.Format, name, engine.HomeCurrency, policy.CohortBy, BenchmarkBasis.Of(policy),
            [.. large.OrderBy(cohort => cohort.Period).ThenBy(cohort => cohort.Cohort, StringComparer.Ordinal)])
        {
            LeftOut = leftOut,
        };
    }

    /// <summary>What those who score by <paramref name="policy"/> should know before they rely on it.</summary>
    public IReadOnlyList<Finding> NoticesFor(Policy policy)
    {
        if (!BenchmarkShelf.Serves(CohortBy, policy.CohortBy))
            return [new(
                Severity.Notice, "benchmark-narrower",
                UserMessage.Of("benchmark-narrower", "Its cohorts are narrower than the policy's, so it is not used."),
                "cohort_by")];
        return
        [
            .. Basis.DiffersFrom(policy).Select(method => new Finding(
                Severity.Notice, "benchmark-policy",
                UserMessage.Of(
                    "benchmark-other-policy",
                    $"Its norms for {MessageArgument.Name(method)} were drawn under another policy, "
                    + $"and are used as they are."),
                "basis")),
        ];
    }

    private static BenchmarkCohort Draw(Engine engine, IReadOnlyList<Member> members)
    {
        var norms = engine.Calibrate(members[0].Key, members);
        return new(
            members[0].Key.Cohort, members[0].Key.Period, members.Count,
            engine.Methods.Index().Where(method => method.Item.NormNames.Count > 0).ToDictionary(
                method => method.Item.Id,
                IReadOnlyDictionary<string, double> (method) => method.Item.NormNames.Zip(engine.NormsOf(method.Index, norms).ToArray())
                    .Where(norm => double.IsFinite(norm.Second)).ToDictionary()));
    }
}
