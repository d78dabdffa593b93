using MathNet.Numerics.Statistics;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Cohorts;

/// <summary>Descriptive statistics of one cohort in one quarter. They name no member.</summary>
/// <param name="Groups">The four life-cycle group indices.</param>
/// <param name="Grades">By method: how many members have each grade.</param>
/// <param name="Correlations">Pearson's, among the life-cycle groups and the overall index.</param>
public sealed record CohortStatistics(
    string Cohort,
    Quarter Period,
    int Peers,
    IReadOnlyDictionary<string, Summary> Methods,
    IReadOnlyDictionary<string, Summary> Groups,
    IReadOnlyDictionary<string, Summary> Ratios,
    IReadOnlyDictionary<string, Dictionary<string, int>> Grades,
    IReadOnlyDictionary<string, Dictionary<string, double?>> Correlations);

/// <summary>A member's place among those whose value is known.</summary>
/// <param name="Rank">1 is the best; tied members share the better rank.</param>
/// <param name="Percentile">The share of members that are worse, with half of those tied, from 0 to 100.</param>
public sealed record Standing(
    string Enterprise, double? Value, ValueState State, int? Rank, double? Percentile, string? Grade, Level? Level)
{
    /// <summary>The kinds of the open flags that its scores rest on.</summary>
    public IReadOnlyList<FlagKind> Flags { get; init; } = [];
}

/// <summary>Describes and ranks a scored cohort by any measure: a method, a life-cycle group or a ratio.</summary>
public sealed class CohortReport
{
    private readonly Engine engine;
    private readonly CohortScores scores;
    private readonly Dictionary<string, double[]> methods;
    private readonly Dictionary<string, double[]> groups;
    private readonly Dictionary<string, double[]> ratios;
    private readonly double[] overall;

    /// <param name="members">Those that were scored, in any order.</param>
    public CohortReport(Engine engine, CohortScores scores, IEnumerable<Member> members)
    {
        (this.engine, this.scores) = (engine, scores);
        Member[] ordered = [.. members.OrderBy(member => member.Enterprise, StringComparer.Ordinal)];
        var indices = LifeCycleIndices(ordered);
        overall = Array.ConvertAll(indices, of => of[^1]);
        methods = engine.Methods.Index().ToDictionary(
            method => method.Item.Id, method => ordered.Select((_, member) => scores[member, method.Index].Score).ToArray());
        groups = LifeCycle.GroupIds.Index().ToDictionary(group => group.Item, group => Array.ConvertAll(indices, of => of[group.Index]));
        ratios = Ratio.All.ToDictionary(ratio => ratio.Id, ratio => Array.ConvertAll(ordered, member => member[ratio]));
    }

    public static IReadOnlyList<string> GroupIds => LifeCycle.GroupIds;

    public CohortStatistics Statistics()
    {
        var indices = groups.Append(new(LifeCycle.MethodId, overall)).ToList();
        return new(
            scores.Key.Cohort, scores.Key.Period, scores.Norms.Peers, Summarise(methods), Summarise(groups), Summarise(ratios),
            engine.Methods.Index().ToDictionary(method => method.Item.Id, method => CountGrades(method.Index)),
            indices.ToDictionary(
                row => row.Key, row => indices.ToDictionary(column => column.Key, column => Correlate(row.Value, column.Value))));
    }

    /// <summary>Best first, then those whose value is unknown. Null if there is no such measure.</summary>
    public IReadOnlyList<Standing>? Ranking(string measure)
    {
        if ((methods.GetValueOrDefault(measure) ?? groups.GetValueOrDefault(measure)
            ?? ratios.GetValueOrDefault(measure)) is not { } values)
            return null;

        // A tenant's own method may have a ratio's id, and a higher score is always better.
        var method = engine.IndexOf(measure);
        var sign = method < 0 && Ratio.Find(measure)?.LowerIsBetter == true ? -1 : 1;
        var known = values.Count(Numbers.IsKnown);
        var standings = new List<Standing>(values.Length);
        foreach (var tie in values.Index().GroupBy(member => (sign * member.Item.Rounded()) + 0.0).OrderByDescending(tie => tie.Key))
        {
            var (better, tied) = (standings.Count, tie.Count());
            foreach (var (member, value) in tie)
            {
                var grade = method < 0 ? null : scores[member, method].Grade;
                standings.Add(new(
                    scores.Enterprises[member], value.FiniteOrNull(), ValueStates.Of(value), value.IsKnown() ? better + 1 : null,
                    value.IsKnown() ? 100 * (known - better - (tied / 2.0)) / known : null, grade?.Id, grade?.Level)
                {
                    Flags = scores.Row(member).Flags.Kinds,
                });
            }
        }

        return standings;
    }

    /// <summary>Each member's group indices, then its overall index. All are unknown if the engine lacks the built-in method.</summary>
    private double[][] LifeCycleIndices(Member[] members)
    {
        var place = engine.IndexOfBuiltIn(LifeCycle.MethodId);
        if (place >= 0 && engine.Methods[place] is LifeCycle lifeCycle)
            return Array.ConvertAll(members, member => lifeCycle.Indices(member, engine.NormsOf(place, scores.Norms)));

        double[] unknown = [.. Enumerable.Repeat(Numbers.Unknown, LifeCycle.GroupIds.Length + 1)];
        return Array.ConvertAll(members, _ => unknown);
    }

    private Dictionary<string, Summary> Summarise(Dictionary<string, double[]> measures) =>
        measures.ToDictionary(
            measure => measure.Key, measure => Summary.Of(Sample.Of(measure.Value, value => value), engine.Policy.MinPeers));

    private Dictionary<string, int> CountGrades(int method) => engine.Methods[method].Grades.ToDictionary(
        grade => grade.Id,
        grade => Enumerable.Range(0, scores.Enterprises.Length).Count(member => scores[member, method].Grade?.Id == grade.Id));

    private double? Correlate(double[] left, double[] right)
    {
        var pairs = left.Zip(right).Where(pair => pair.First.IsKnown() && pair.Second.IsKnown()).ToList();
        return pairs.Count < engine.Policy.MinPeers
            ? null
            : Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second)).FiniteOrNull();
    }
}
