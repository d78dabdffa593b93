using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Policies;

/// <summary>How many went from one grade to another. Null is no grade.</summary>
public sealed record Transition(string? From, string? To, int Count)
{
    internal static IReadOnlyList<Transition> Of(IEnumerable<(string? From, string? To)> moves) => Of(moves.CountBy(move => move));

    internal static IReadOnlyList<Transition> Of(IEnumerable<KeyValuePair<(string? From, string? To), int>> counts) =>
    [
        .. counts.Select(count => new Transition(count.Key.From, count.Key.To, count.Value))
            .OrderByDescending(move => move.Count).ThenBy(move => move.From, StringComparer.Ordinal)
            .ThenBy(move => move.To, StringComparer.Ordinal),
    ];
}

/// <param name="ScoresChanged">Those that change, appear or vanish.</param>
/// <param name="GradesMoved">Likewise.</param>
/// <param name="LatestGradesMoved">Those of them in a watched enterprise's latest quarter, which is what alerts look at.</param>
public sealed record MethodEffect(
    int ScoresChanged, int GradesMoved, int LatestGradesMoved, int IntoCrisis, int OutOfCrisis, IReadOnlyList<Transition> Transitions);

public sealed record GradeChange(string Enterprise, Quarter Period, string Method, Mark Before, Mark After);

/// <summary>What a change of rules does to a population's scores.</summary>
/// <param name="Assessments">How many were compared.</param>
/// <param name="EnterprisesMoved">Those with a grade that moves in any quarter.</param>
/// <param name="Examples">The first hundred moves: watched enterprises' latest quarters first, and among those, falls into crisis.</param>
public sealed record PolicyEffect(
    int Assessments, int GradesMoved, int EnterprisesMoved, IReadOnlyDictionary<string, MethodEffect> Methods,
    IReadOnlyList<GradeChange> Examples)
{
    /// <summary>Over watched enterprises' latest quarters. A change of the rating's odds moves this, and no score.</summary>
    public MoneyTotals? MoneyBefore { get; init; }

    public MoneyTotals? MoneyAfter { get; init; }

    /// <param name="before">The same enterprises and quarters as <paramref name="after"/>, in any order.</param>
    /// <param name="isLatest">Whether a quarter is the latest of a watched enterprise.</param>
    public static PolicyEffect Of(IEnumerable<ScoreRow> before, IEnumerable<ScoreRow> after, Func<string, Quarter, bool> isLatest)
    {
        var old = before.ToDictionary(row => (row.Enterprise, row.Period));
        var tally = new PolicyEffectTally();
        foreach (var row in after)
            tally.Add(old[(row.Enterprise, row.Period)], row, isLatest(row.Enterprise, row.Period));
        return tally.Result();
    }
}
