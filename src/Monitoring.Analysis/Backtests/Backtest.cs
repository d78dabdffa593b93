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

    /// <param name="baselines">Altman's models by id, on the same observations.</param>
    internal static BacktestResult Of(string name, TrialLog log, Dictionary<string, TrialLog> baselines) => new(Of(log.Trials))
    {
        Name = name,
        MedianQuartersOfWarning = Sample.Of(log.Leads, lead => lead).Quantile(0.5).FiniteOrNull(),
        Altman = baselines.ToDictionary(baseline => baseline.Key, baseline => Beside(log, baseline.Value)),
    };

    private static Baseline Beside(TrialLog own, TrialLog other)
    {
        var pairs = own.Trials.Zip(other.Trials).Where(pair => pair.First.Score.IsKnown() && pair.Second.Score.IsKnown());
        var altman = Of(pairs.Select(pair => pair.Second));
        return new(altman.Scored, Of(pairs.Select(pair => pair.First)).Auc, altman.Auc, altman.HitRate, altman.FalseAlarmRate);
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
        var tally = new BacktestTally(observations.Engine, rules);
        tally.Add(observations, CancellationToken.None);
        return tally.Result(observations.Counts, observations.HorizonMonths, Environment.ProcessorCount, CancellationToken.None);
    }
}
