using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Backtests;

/// <summary>One of Altman's models beside a method, on the rows that both could score.</summary>
/// <param name="OwnAuc">The method's on those rows. The other figures are Altman's.</param>
public sealed record Baseline(int Scored, double? OwnAuc, double? Auc, double? HitRate, double? FalseAlarmRate);

/// <summary>What became of the enterprises that had one grade.</summary>
public sealed record GradeOutcome(string Grade, Level Level, int Observed, int Failures)
{
    /// <summary>Null if none had the grade. It is the share in this sample, which may hold more failures than life does.</summary>
    public double? FailedShare => Observed == 0 ? null : (double)Failures / Observed;
}

/// <summary>How one method or rule would have warned.</summary>
public sealed record BacktestResult : Accuracy
{
    private BacktestResult(Accuracy accuracy) : base(accuracy)
    {
    }

    public string Name { get; private init; } = "";

    /// <summary>Among the failures that it caught: from the start of the unbroken alarm to the quarter of the failure.</summary>
    public double? MedianQuartersOfWarning { get; private init; }

    public IReadOnlyDictionary<string, Baseline> Altman { get; private init; } = new Dictionary<string, Baseline>();

    /// <summary>Best first. Empty for a rule, and for a method with no grades.</summary>
    public IReadOnlyList<GradeOutcome> Grades { get; internal init; } = [];

    /// <summary>
    /// <c>unlike-sample</c>: most of these enterprises are unlike those that the model was fitted on.
    /// <c>fitted-on-these-years</c>: the model may have seen these very rows, so trust its cross-validated figures instead.
    /// </summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <param name="judge">What was said at that place in an observation's history.</param>
    internal static BacktestResult Of(string name, Observations observations, Func<Observation, int, Trial> judge)
    {
        var trials = observations.All.Select(each => judge(each, each.History.Length - 1)).ToList();
        var leads =
            observations.All.Where((each, i) => trials[i] is { Failed: true, Alarm: true }).Select(each => Lead(each, judge)).ToList();
        return new(Of(trials))
        {
            Name = name,
            MedianQuartersOfWarning = Sample.Of(leads, lead => lead).Quantile(0.5).FiniteOrNull(),
            Altman = Backtest.Baselines.ToDictionary(id => id, id => Beside(trials, observations, observations.Engine.IndexOf(id))),
        };
    }

    private static int Lead(Observation observation, Func<Observation, int, Trial> judge)
    {
        var first = observation.History.Length - 1;
        while (first > 0 && judge(observation, first - 1).Alarm == true)
            first--;
        return Quarter.Containing(observation.FailedOn!.Value) - observation.History[first].Period;
    }

    private static Baseline Beside(List<Trial> trials, Observations observations, int method)
    {
        var pairs = trials.Zip(observations.All, (own, each) => (Own: own, Other: Backtest.Judge(method, each, each.History.Length - 1)))
            .Where(pair => pair.Own.Score.IsKnown() && pair.Other.Score.IsKnown()).ToList();
        var altman = Of(pairs.Select(pair => pair.Other));
        return new(pairs.Count, Of(pairs.Select(pair => pair.Own)).Auc, altman.Auc, altman.HitRate, altman.FalseAlarmRate);
    }
}

/// <summary>How every method and alert rule would have warned of the failures on record.</summary>
/// <param name="UntestedRules">By id, why a rule could not be tried.</param>
/// <param name="Model">What the fit of <c>early_warning</c> reported; null with no model.</param>
public sealed record Backtest(
    int HorizonMonths, ObservationCounts Observations, IReadOnlyDictionary<string, BacktestResult> Methods,
    IReadOnlyDictionary<string, BacktestResult> Rules, IReadOnlyDictionary<string, string> UntestedRules, FitReport? Model)
{
    internal static readonly string[] Baselines = ["altman_1968", "altman_1983"];

    /// <summary>The rating's chance of failure, fitted to these failures.</summary>
    public OddsFit? RatingFit { get; init; }

    public static Backtest Of(Observations observations, params IReadOnlyList<RuleTest> rules)
    {
        var (engine, fit) = (observations.Engine, observations.Engine.Policy.Model?.Fit);
        var mayHaveSeen = fit is not null && observations.All.Any(each => each.Row.Period >= fit.From && each.Row.Period <= fit.To);
        List<string> modelNotes = mayHaveSeen ? ["fitted-on-these-years"] : [];
        if (AreMostUnlikeSample(observations))
            modelNotes.Add("unlike-sample");

        string[] NotesOn(params IEnumerable<string?> methods) => methods.Contains(EarlyWarning.MethodId) ? [.. modelNotes] : [];

        BacktestResult Result(Method method, int index) =>
            BacktestResult.Of(method.Name, observations, (each, at) => Judge(index, each, at)) with
            {
                Notes = NotesOn(method.Id),
                Grades = [.. method.Grades.Select(grade => OutcomeOf(grade, index, observations))],
            };

        var results = engine.Methods.AsParallel().AsOrdered().Select((method, index) => (method.Id, Result(method, index)));
        var byFitness = rules.ToLookup(rule => rule.Obstacle(observations) is null);
        return new(
            observations.HorizonMonths, observations.Counts, results.AsEnumerable().ToDictionary(),
            byFitness[true].ToDictionary(
                rule => rule.Id,
                rule => rule.On(observations) with { Notes = NotesOn(rule.Condition.Methods ?? [rule.Condition.Method!]) }),
            byFitness[false].ToDictionary(rule => rule.Id, rule => rule.Obstacle(observations)!), fit)
        {
            RatingFit = OddsFit.Of(observations),
        };
    }

    internal static Trial Judge(int method, Observation observation, int at)
    {
        var row = observation.History[at];
        var canAlarm = row.Cohort.Methods[method].Grades is [.., { Level: Level.Crisis }];
        return new(row[method].Score, canAlarm ? row[method].Grade?.Level == Level.Crisis : null, observation.Failed);
    }

    private static GradeOutcome OutcomeOf(Grade grade, int method, Observations observations)
    {
        var graded = observations.All.Where(each => each.Row[method].Grade?.Id == grade.Id).ToList();
        return new GradeOutcome(grade.Id, grade.Level, graded.Count, graded.Count(each => each.Failed));
    }

    private static bool AreMostUnlikeSample(Observations observations)
    {
        var engine = observations.Engine;
        if (engine.Methods[^1] is not EarlyWarning fitted)
            return false;
        return 2 * observations.All.Count(IsUnlike) > observations.All.Count;

        bool IsUnlike(Observation each) =>
            fitted.Likeness.NotesOn(engine.InputsOf(each.Row.Member!, each.Row.Cohort.Norms), each.Currency, each.Sector).Any();
    }
}
