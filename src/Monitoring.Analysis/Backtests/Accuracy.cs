using MathNet.Numerics;

namespace Monitoring.Analysis.Backtests;

/// <summary>What a method or rule said of one observation, and what then happened.</summary>
/// <param name="Score">Higher is better. Unknown if it said nothing.</param>
/// <param name="Alarm">Null for a method that has no grade at crisis.</param>
public readonly record struct Trial(double Score, bool? Alarm, bool Failed);

/// <summary>
/// What an alarm at every score up to <paramref name="Threshold"/> would do. It is null at the start, and where unbounded.
/// </summary>
public sealed record RocPoint(double FalseAlarmRate, double HitRate, double? Threshold);

/// <summary>The most failures that can be caught with no more false alarms than <paramref name="Allowed"/>.</summary>
public sealed record HitRateAt(double Allowed, double HitRate, double FalseAlarmRate, double? Threshold);

/// <summary>How well scores tell failures from survivors. A figure that the rows cannot give is null.</summary>
public record Accuracy
{
    private const double Normal95 = 1.959963984540054;
    private const double RocStep = 0.01;
    private static readonly double[] Allowances = [0.05, 0.1, 0.2];

    public int Scored { get; init; }

    public int Failures { get; init; }

    /// <summary>The chance that a failure scores below a survivor, a tie counting half.</summary>
    public double? Auc { get; init; }

    /// <summary>With <see cref="AucHigh"/>, a 95% interval: DeLong's variance, on the logit scale.</summary>
    public double? AucLow { get; init; }

    public double? AucHigh { get; init; }

    /// <summary>The share of failures that were at crisis.</summary>
    public double? HitRate { get; init; }

    /// <summary>The share of survivors that were at crisis.</summary>
    public double? FalseAlarmRate { get; init; }

    public IReadOnlyList<HitRateAt> HitRates { get; init; } = [];

    /// <summary>From (0, 0) to (1, 1), thinned to about a hundred points.</summary>
    public IReadOnlyList<RocPoint> Roc { get; init; } = [];

    public static Accuracy Of(IEnumerable<Trial> all)
    {
        var trials = all.Where(trial => trial.Score.IsKnown()).ToList();
        double? Rate(bool failed) =>
            trials.Where(trial => trial.Failed == failed).Average(trial => trial.Alarm is { } on ? on ? 1 : 0 : (double?)null);
        var failures = trials.Count(trial => trial.Failed);
        var counted = new Accuracy { Scored = trials.Count, Failures = failures, HitRate = Rate(true), FalseAlarmRate = Rate(false) };
        if (failures == 0 || failures == trials.Count)
            return counted;

        var curve = CurveOf(trials, failures, trials.Count - failures);
        var steps = curve.Zip(curve.Skip(1), (from, to) => new Step(from, to)).ToList();
        var auc = steps.Sum(step => step.Survivors * step.FailuresBelow).Clamped();
        var variance = (steps.Sum(step => step.Failures * Math.Pow(step.SurvivorsAbove - auc, 2)) / (failures - 1))
            + (steps.Sum(step => step.Survivors * Math.Pow(step.FailuresBelow - auc, 2)) / (trials.Count - failures - 1));

        // With no spread to measure, an interval of no width would claim a certainty that the rows do not give.
        var reach = double.IsFinite(variance) && variance > 1e-18 ? Normal95 * Math.Sqrt(variance) / (auc * (1 - auc)) : Numbers.Unknown;
        return counted with
        {
            Auc = auc,
            AucLow = SpecialFunctions.Logistic(SpecialFunctions.Logit(auc) - reach).FiniteOrNull(),
            AucHigh = SpecialFunctions.Logistic(SpecialFunctions.Logit(auc) + reach).FiniteOrNull(),
            HitRates = [.. Allowances.Select(allowed => Best(curve, allowed))],
            Roc = Thinned(curve),
        };
    }

    private static List<RocPoint> CurveOf(List<Trial> trials, double failures, double survivors)
    {
        var scores = trials.Select(trial => trial.Score.Rounded() + 0.0).ToArray();
        var failed = trials.Select(trial => trial.Failed).ToArray();
        Array.Sort(scores, failed);

        List<RocPoint> curve = [new(0, 0, null)];
        var hits = 0;
        for (var i = 0; i < scores.Length; i++)
        {
            hits += failed[i] ? 1 : 0;
            var endsTie = i == scores.Length - 1 || scores[i + 1] != scores[i];
            if (endsTie)
                curve.Add(new((i + 1 - hits) / survivors, hits / failures, scores[i].FiniteOrNull()));
        }

        return curve;
    }

    private static HitRateAt Best(List<RocPoint> curve, double allowed)
    {
        var best = curve.Where(point => point.FalseAlarmRate.IsAtMost(allowed)).MaxBy(point => point.HitRate)!;
        return new(allowed, best.HitRate, best.FalseAlarmRate, best.Threshold);
    }

    /// <summary>Both ends of a long step are kept, so that the drawn line never strays from the curve by more than a short one.</summary>
    private static List<RocPoint> Thinned(List<RocPoint> curve)
    {
        List<RocPoint> kept = [curve[0]];
        for (var i = 1; i < curve.Count; i++)
        {
            if (i == curve.Count - 1 || Travelled(curve[i + 1]) - Travelled(kept[^1]) > RocStep)
                kept.Add(curve[i]);
        }

        return kept;

        static double Travelled(RocPoint point) => (point.FalseAlarmRate + point.HitRate) / 2;
    }

    /// <summary>The rows that share one score, all as shares of their class.</summary>
    private readonly record struct Step(RocPoint From, RocPoint To)
    {
        public double Failures => To.HitRate - From.HitRate;

        public double Survivors => To.FalseAlarmRate - From.FalseAlarmRate;

        public double FailuresBelow => (From.HitRate + To.HitRate) / 2;

        public double SurvivorsAbove => 1 - ((From.FalseAlarmRate + To.FalseAlarmRate) / 2);
    }
}
