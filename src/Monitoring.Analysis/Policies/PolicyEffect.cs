using Monitoring.Analysis.Methods;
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
    private const int MostExamples = 100;

    /// <summary>Over watched enterprises' latest quarters. A change of the rating's odds moves this, and no score.</summary>
    public MoneyTotals? MoneyBefore { get; init; }

    public MoneyTotals? MoneyAfter { get; init; }

    /// <param name="before">The same enterprises and quarters as <paramref name="after"/>, in any order.</param>
    /// <param name="isLatest">Whether a quarter is the latest of a watched enterprise.</param>
    public static PolicyEffect Of(IEnumerable<ScoreRow> before, IEnumerable<ScoreRow> after, Func<string, Quarter, bool> isLatest)
    {
        var old = before.ToDictionary(row => (row.Enterprise, row.Period));
        var (tallies, examples, enterprises) = ((Tally[]?)null, new List<GradeChange>(), new HashSet<string>());
        var latestAfter = new List<ScoreRow>();
        foreach (var row in after)
        {
            if (isLatest(row.Enterprise, row.Period))
                latestAfter.Add(row);

            var was = old[(row.Enterprise, row.Period)];
            tallies ??= [.. IdsOf(row).Union(IdsOf(was)).Select(id => new Tally(id, IdsOf(was).IndexOf(id), IdsOf(row).IndexOf(id)))];
            foreach (var tally in tallies)
            {
                if (tally.Count(was, row, isLatest) is not { } move)
                    continue;
                enterprises.Add(move.Enterprise);
                examples.Add(move);
            }

            // A national population may have millions of moves.
            if (examples.Count > 100 * MostExamples)
                examples = Foremost(examples);
        }

        var methods = (tallies ?? []).ToDictionary(tally => tally.Method, tally => tally.Effect);
        return new(old.Count, methods.Values.Sum(method => method.GradesMoved), enterprises.Count, methods, Foremost(examples))
        {
            MoneyBefore = MoneyTotals.OfRows(old.Values.Where(row => isLatest(row.Enterprise, row.Period))),
            MoneyAfter = MoneyTotals.OfRows(latestAfter),
        };

        List<GradeChange> Foremost(List<GradeChange> moves) =>
        [
            .. moves.OrderByDescending(move => (isLatest(move.Enterprise, move.Period), IsFall(move), move.Period))
                .ThenBy(move => move.Enterprise, StringComparer.Ordinal).Take(MostExamples),
        ];
    }

    private static List<string> IdsOf(ScoreRow row) => [.. row.Cohort.Methods.Select(method => method.Id)];

    private static bool IsFall(GradeChange move) => move is { Before.Level: not Level.Crisis, After.Level: Level.Crisis };

    /// <param name="was">The method's place in the rows before, or -1.</param>
    /// <param name="now">And in those after.</param>
    private sealed class Tally(string method, int was, int now)
    {
        private readonly Dictionary<(string? From, string? To), int> transitions = [];
        private int changed, latest, falls, rises;

        public string Method => method;

        public MethodEffect Effect => new(changed, transitions.Values.Sum(), latest, falls, rises, Transition.Of(transitions));

        /// <returns>Null if the grade stays.</returns>
        public GradeChange? Count(ScoreRow before, ScoreRow after, Func<string, Quarter, bool> isLatest)
        {
            var (from, to) = (was < 0 ? Verdict.None : before[was], now < 0 ? Verdict.None : after[now]);
            changed += from.Score.Rounded().Equals(to.Score.Rounded()) ? 0 : 1;
            var grades = (From: from.Grade?.Id, To: to.Grade?.Id);
            if (grades.From == grades.To)
                return null;

            var move = new GradeChange(after.Enterprise, after.Period, method, Mark.Of(from), Mark.Of(to));
            transitions[grades] = transitions.GetValueOrDefault(grades) + 1;
            latest += isLatest(move.Enterprise, move.Period) ? 1 : 0;
            falls += IsFall(move) ? 1 : 0;
            rises += move is { Before.Level: Level.Crisis, After.Level: not Level.Crisis } ? 1 : 0;
            return move;
        }
    }
}
