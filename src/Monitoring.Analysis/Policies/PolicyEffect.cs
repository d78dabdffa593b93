using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Policies;

/// <summary>How many went from one grade to another. Null is no grade.</summary>
public sealed record Transition(string? From, string? To, int Count)
{
    internal static IReadOnlyList<Transition> Of(IEnumerable<(string? From, string? To)> moves) =>
    [
        .. moves.CountBy(move => move).Select(count => new Transition(count.Key.From, count.Key.To, count.Value))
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
    private const int MostExamples = 100;

    /// <param name="before">The same enterprises and quarters as <paramref name="after"/>, in any order.</param>
    /// <param name="isLatest">Whether a quarter is the latest of a watched enterprise.</param>
    public static PolicyEffect Of(IEnumerable<ScoreRow> before, IEnumerable<ScoreRow> after, Func<string, Quarter, bool> isLatest)
    {
        var old = before.ToDictionary(row => (row.Enterprise, row.Period));
        var pairs = after.Select(row => (Before: old[(row.Enterprise, row.Period)], After: row)).ToList();
        var (methods, moved) = (new Dictionary<string, MethodEffect>(), new List<GradeChange>());
        var (oldIds, newIds) = pairs is [var first, ..] ? (IdsOf(first.Before), IdsOf(first.After)) : ([], []);
        foreach (var id in newIds.Union(oldIds))
        {
            var (was, now, changed, moves) = (oldIds.IndexOf(id), newIds.IndexOf(id), 0, new List<GradeChange>());
            foreach (var pair in pairs)
            {
                var (from, to) = (was < 0 ? Verdict.None : pair.Before[was], now < 0 ? Verdict.None : pair.After[now]);
                changed += from.Score.Rounded().Equals(to.Score.Rounded()) ? 0 : 1;
                if (from.Grade?.Id != to.Grade?.Id)
                    moves.Add(new(pair.After.Enterprise, pair.After.Period, id, Mark.Of(from), Mark.Of(to)));
            }

            moved.AddRange(moves);
            methods[id] = new(
                changed, moves.Count, moves.Count(move => isLatest(move.Enterprise, move.Period)), moves.Count(IsFall),
                moves.Count(move => move is { Before.Level: Level.Crisis, After.Level: not Level.Crisis }),
                Transition.Of(moves.Select(move => (move.Before.Grade, move.After.Grade))));
        }

        var examples = moved.OrderByDescending(move => (isLatest(move.Enterprise, move.Period), IsFall(move), move.Period))
            .ThenBy(move => move.Enterprise, StringComparer.Ordinal);
        return new(pairs.Count, moved.Count, moved.DistinctBy(move => move.Enterprise).Count(), methods, [.. examples.Take(MostExamples)]);
    }

    private static List<string> IdsOf(ScoreRow row) => [.. row.Cohort.Methods.Select(method => method.Id)];

    private static bool IsFall(GradeChange move) => move is { Before.Level: not Level.Crisis, After.Level: Level.Crisis };
}
