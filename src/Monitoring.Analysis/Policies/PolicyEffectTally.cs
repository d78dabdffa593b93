using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Policies;

/// <summary>Makes a <see cref="PolicyEffect"/> from assessments that come one at a time, in any order. It keeps none of them.</summary>
public sealed class PolicyEffectTally
{
    private const int MostExamples = 100;

    private readonly HashSet<string> moved = [];
    private readonly MoneyTally moneyBefore = new();
    private readonly MoneyTally moneyAfter = new();
    private List<(GradeChange Move, bool IsLatest)> examples = [];
    private MethodTally[]? methods;
    private int assessments;

    /// <param name="after">Of the same enterprise and quarter.</param>
    /// <param name="isLatest">Whether that is the latest quarter of a watched enterprise.</param>
    public void Add(ScoreRow before, ScoreRow after, bool isLatest)
    {
        assessments++;
        if (isLatest)
        {
            moneyBefore.Add(before);
            moneyAfter.Add(after);
        }

        methods ??= TalliesOf(IdsOf(before), IdsOf(after));
        foreach (var method in methods)
        {
            if (method.Count(before, after, isLatest) is not { } move)
                continue;
            moved.Add(move.Enterprise);
            examples.Add((move, isLatest));
        }

        // A national population may have millions of moves.
        if (examples.Count > 100 * MostExamples)
            examples = [.. Foremost()];
    }

    public PolicyEffect Result()
    {
        var effects = (methods ?? []).ToDictionary(tally => tally.Method, tally => tally.Effect);
        var gradesMoved = effects.Values.Sum(effect => effect.GradesMoved);
        return new PolicyEffect(assessments, gradesMoved, moved.Count, effects, [.. Foremost().Select(example => example.Move)])
        {
            MoneyBefore = moneyBefore.Totals,
            MoneyAfter = moneyAfter.Totals,
        };
    }

    private static List<string> IdsOf(ScoreRow row) => [.. row.Cohort.Methods.Select(method => method.Id)];

    private static MethodTally[] TalliesOf(List<string> before, List<string> after) =>
        [.. after.Union(before).Select(id => new MethodTally(id, before.IndexOf(id), after.IndexOf(id)))];

    private static bool IsFall(GradeChange move) => move is { Before.Level: not Level.Crisis, After.Level: Level.Crisis };

    private IEnumerable<(GradeChange Move, bool IsLatest)> Foremost() => examples
        .OrderByDescending(example => (example.IsLatest, IsFall(example.Move), example.Move.Period))
        .ThenBy(example => example.Move.Enterprise, StringComparer.Ordinal)
        .Take(MostExamples);

    /// <param name="was">The method's place in the rows before, or -1.</param>
    /// <param name="now">And in those after.</param>
    private sealed class MethodTally(string method, int was, int now)
    {
        private readonly Dictionary<(string? From, string? To), int> transitions = [];
        private int changed, latest, falls, rises;

        public string Method => method;

        public MethodEffect Effect => new(changed, transitions.Values.Sum(), latest, falls, rises, Transition.Of(transitions));

        /// <returns>Null if the grade stays.</returns>
        public GradeChange? Count(ScoreRow before, ScoreRow after, bool isLatest)
        {
            var from = was < 0 ? Verdict.None : before[was];
            var to = now < 0 ? Verdict.None : after[now];
            changed += from.Score.Rounded().Equals(to.Score.Rounded()) ? 0 : 1;
            var grades = (From: from.Grade?.Id, To: to.Grade?.Id);
            if (grades.From == grades.To)
                return null;

            var move = new GradeChange(after.Enterprise, after.Period, method, Mark.Of(from), Mark.Of(to));
            transitions[grades] = transitions.GetValueOrDefault(grades) + 1;
            latest += isLatest ? 1 : 0;
            falls += IsFall(move) ? 1 : 0;
            rises += move is { Before.Level: Level.Crisis, After.Level: not Level.Crisis } ? 1 : 0;
            return move;
        }
    }
}
