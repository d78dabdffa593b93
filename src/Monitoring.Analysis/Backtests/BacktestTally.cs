using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Backtests;

/// <summary>Makes a backtest from observations that come in parts. It keeps a score and an alarm of each, and none of their rows.</summary>
public sealed class BacktestTally
{
    private readonly Engine engine;
    private readonly IReadOnlyList<RuleTest> rules;
    private readonly TrialLog[] methodLogs;
    private readonly List<(RuleJudge Judge, TrialLog Log)> ruleLogs;
    private readonly Dictionary<(int Method, string Grade, bool Failed), int> graded = [];
    private readonly List<OddsFit.Year> years = [];
    private int observed;
    private int unlikeSample;
    private bool modelMayHaveSeen;

    public BacktestTally(Engine engine, IReadOnlyList<RuleTest> rules)
    {
        this.engine = engine;
        this.rules = rules;
        methodLogs = [.. engine.Methods.Select((_, method) => new TrialLog((each, at) => Judge(method, each, at)))];
        var judges = rules.Where(rule => rule.Obstacle(engine) is null).Select(rule => new RuleJudge(rule, engine));
        ruleLogs = [.. judges.Select(judge => (judge, new TrialLog(judge.TrialOf)))];
    }

    /// <param name="part">With every quarter of each of its cohorts.</param>
    public void Add(Observations part, CancellationToken cancellation)
    {
        foreach (var (judge, _) in ruleLogs)
            judge.AddCohorts(part.Cohorts);

        foreach (var observation in part.All)
        {
            cancellation.ThrowIfCancellationRequested();
            observed++;
            years.AddRange(OddsFit.YearsOf(observation));
            CountGrades(observation);
            CompareWithModel(observation);
            foreach (var log in methodLogs)
                log.Add(observation);
            foreach (var (_, log) in ruleLogs)
                log.Add(observation);
        }
    }

    public Backtest Result(ObservationCounts counts, int horizonMonths, int threads, CancellationToken cancellation)
    {
        var baselines = Backtest.Baselines.ToDictionary(id => id, id => methodLogs[engine.IndexOf(id)]);

        KeyValuePair<string, BacktestResult> OfMethod(Method method, int index) => new(
            method.Id,
            BacktestResult.Of(method.Name, methodLogs[index], baselines) with
            {
                Notes = NotesOn([method.Id]),
                Grades = [.. method.Grades.Select(grade => OutcomeOf(index, grade))],
            });

        KeyValuePair<string, BacktestResult> OfRule(RuleTest rule, TrialLog log) => new(
            rule.Id,
            BacktestResult.Of(rule.Name, log, baselines) with { Notes = NotesOn(rule.Condition.Methods ?? [rule.Condition.Method!]) });

        ParallelQuery<T> InParallel<T>(IEnumerable<T> items) =>
            items.AsParallel().AsOrdered().WithDegreeOfParallelism(threads).WithCancellation(cancellation);

        var methods = InParallel(engine.Methods).Select(OfMethod).AsEnumerable().ToDictionary();
        var tested = InParallel(ruleLogs).Select(each => OfRule(each.Judge.Rule, each.Log)).AsEnumerable().ToDictionary();
        var untested = rules.Where(rule => rule.Obstacle(engine) is not null).ToDictionary(rule => rule.Id, rule => rule.Obstacle(engine)!);
        return new Backtest(horizonMonths, counts, methods, tested, untested, engine.Policy.Model?.Fit) { RatingFit = OddsFit.Of(years) };
    }

    private static Trial Judge(int method, Observation observation, int at)
    {
        var row = observation.History[at];
        var canAlarm = row.Cohort.Methods[method].Grades is [.., { Level: Level.Crisis }];
        return new(row[method].Score, canAlarm ? row[method].Grade?.Level == Level.Crisis : null, observation.Failed);
    }

    private void CountGrades(Observation observation)
    {
        for (var method = 0; method < methodLogs.Length; method++)
        {
            if (observation.Row[method].Grade is not { } grade)
                continue;
            var key = (method, grade.Id, observation.Failed);
            graded[key] = graded.GetValueOrDefault(key) + 1;
        }
    }

    private GradeOutcome OutcomeOf(int method, Grade grade)
    {
        var failures = graded.GetValueOrDefault((method, grade.Id, true));
        var survivors = graded.GetValueOrDefault((method, grade.Id, false));
        return new GradeOutcome(grade.Id, grade.Level, failures + survivors, failures);
    }

    private void CompareWithModel(Observation observation)
    {
        var row = observation.Row;
        if (engine.Policy.Model?.Fit is { } fit && row.Period >= fit.From && row.Period <= fit.To)
            modelMayHaveSeen = true;
        if (engine.Methods[^1] is not EarlyWarning fitted)
            return;

        var inputs = engine.InputsOf(row.Member!, row.Cohort.Norms);
        if (fitted.Likeness.NotesOn(inputs, observation.Currency, observation.Sector).Any())
            unlikeSample++;
    }

    private List<string> NotesOn(IEnumerable<string?> methods)
    {
        var notes = new List<string>();
        if (!methods.Contains(EarlyWarning.MethodId))
            return notes;
        if (modelMayHaveSeen)
            notes.Add("fitted-on-these-years");
        if (2 * unlikeSample > observed)
            notes.Add("unlike-sample");
        return notes;
    }
}
