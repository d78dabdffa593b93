using MathNet.Numerics;
using Monitoring.Analysis;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>A model, or why the sample cannot give one.</summary>
public sealed record Fitted(WarningModel? Model, Reason? Refusal);

/// <summary>Fits the <c>early_warning</c> model, and measures and calibrates it on rows that were held out. It needs no database.</summary>
public static class Fitter
{
    public const int FailuresNeeded = 30;

    private const int Folds = 5;
    private const int LaterNeeded = 10;
    private const double EarlierShare = 0.6;
    private const int DriversListed = 15;

    /// <summary>
    /// A model that found nothing keeps its order, so that it can be measured, but says nearly the base rate of everyone.
    /// </summary>
    private const double LeastSlope = 0.01, MostSlope = 4;

    /// <summary>Null if the counts allow a fit.</summary>
    public static Reason? RefusalOf(int failures, int survivors) => (failures, survivors) switch
    {
        ( < FailuresNeeded, _) => new(
            "few-failures",
            $"A fit needs {FailuresNeeded} failures with a statement within the horizon before them, and there are {failures}."),
        (_, < FailuresNeeded) =>
            new("few-survivors", $"A fit needs {FailuresNeeded} enterprises that did not fail, and there are {survivors}."),
        _ => null,
    };

    /// <param name="baseRate">The population's share of failures, if it is known.</param>
    public static Fitted Fit(TrainingSet set, int seed, double? baseRate, CancellationToken cancellation = default)
    {
        var (examples, counts) = (set.Examples, set.Counts);
        if (RefusalOf(counts.Failures, counts.Survivors) is { } refusal)
            return new(null, refusal);

        var (folds, later) = (FoldsOf(examples, seed), LaterFrom(examples));
        Func<int, bool>[] heldOut =
        [
            _ => false, .. Enumerable.Range(0, Folds).Select(fold => (Func<int, bool>)(row => folds[row] == fold)),
            .. later is { } start ? [row => examples[row].Period >= start] : Array.Empty<Func<int, bool>>(),
        ];
        var runs = new (ModelInput[] Inputs, ModelTree[] Trees)[heldOut.Length];
        Parallel.For(
            0, runs.Length, new() { CancellationToken = cancellation, MaxDegreeOfParallelism = Math.Min(4, Environment.ProcessorCount) },
            run => runs[run] = Learner.Learn([.. examples.Where((_, row) => !heldOut[run](row))], seed));

        var predictors = Array.ConvertAll(runs, run => new Predictor(run.Inputs, run.Trees));
        var effects = new double[WarningInput.All.Count];
        Held Try(int run, int row) =>
            new(predictors[run].Margin(examples[row].Inputs, effects.AsSpan(0, runs[run].Inputs.Length)), examples[row].Failed);
        var rows = Enumerable.Range(0, examples.Count).ToList();
        var held = rows.Select(row => Try(1 + folds[row], row)).Where(each => each.Margin.IsKnown()).ToList();
        if (held.DistinctBy(each => each.Failed).Count() < 2)
            return new(null, new("no-inputs", "The statements have too few figures that differ between enterprises."));

        var sampleLogOdds = Math.Log((double)counts.Failures / counts.Survivors);
        var (intercept, slope) = Calibrate(held);
        Accuracy Measure(IEnumerable<Held> some) => Accuracy.Of(some.Select(each => new Trial(
            -each.Margin, intercept + (slope * each.Margin) - sampleLogOdds > Math.Log(set.CrisisOdds), each.Failed))).WithoutThresholds();

        var report = new FitReport(
            seed, set.HorizonMonths, counts.Failures, counts.Survivors, examples.Min(each => each.Period),
            examples.Max(each => each.Period), Folds,
            Measure(held), later is { } from ? new(from, Measure(rows.Where(heldOut[^1]).Select(row => Try(runs.Length - 1, row)))) : null,
            Drivers(predictors[0], examples));
        return new(new(ModelJson.Format, baseRate, report, intercept, slope, runs[0].Inputs, runs[0].Trees), null);
    }

    /// <summary>An enterprise is one row, so it is in one fold. Failures are dealt out evenly.</summary>
    private static int[] FoldsOf(IReadOnlyList<Example> examples, int seed)
    {
        var (order, folds) = (Enumerable.Range(0, examples.Count).ToArray(), new int[examples.Count]);
        new Random(seed).Shuffle(order);
        foreach (var (turn, row) in order.OrderBy(row => examples[row].Failed).Index())
            folds[row] = turn % Folds;
        return folds;
    }

    private static Quarter? LaterFrom(IReadOnlyList<Example> examples)
    {
        var from = examples.Select(example => example.Period).Order().ElementAt((int)(EarlierShare * examples.Count));
        var counts = examples.CountBy(example => (IsLater: example.Period >= from, example.Failed)).ToList();
        return counts.Count == 4
            && counts.TrueForAll(count => count.Value >= (count.Key.IsLater ? LaterNeeded : FailuresNeeded)) ? from : null;
    }

    /// <summary>
    /// Platt's scaling: for any slope, the intercept that predicts the true number of failures; then the likeliest slope.
    /// </summary>
    private static (double Intercept, double Slope) Calibrate(List<Held> held)
    {
        double Excess(double intercept, double slope, Func<Held, double> weight) =>
            held.Sum(each => weight(each) * (SpecialFunctions.Logistic(intercept + (slope * each.Margin)) - (each.Failed ? 1 : 0)));
        double InterceptFor(double slope) => FindRoots.OfFunction(intercept => Excess(intercept, slope, _ => 1), -200, 200);
        double Gradient(double slope) => Excess(InterceptFor(slope), slope, each => each.Margin);

        var best = Gradient(LeastSlope) >= 0 ? LeastSlope
            : Gradient(MostSlope) <= 0 ? MostSlope
            : FindRoots.OfFunction(Gradient, LeastSlope, MostSlope, 1e-4);
        return (Math.Round(InterceptFor(best), 5), Math.Round(best, 5));
    }

    private static List<Driver> Drivers(Predictor predictor, IReadOnlyList<Example> examples)
    {
        var (effects, totals) = (new double[predictor.Sources.Count], new double[predictor.Sources.Count]);
        foreach (var example in examples)
        {
            predictor.Margin(example.Inputs, effects);
            for (var i = 0; i < effects.Length; i++)
                totals[i] += Math.Abs(effects[i]);
        }

        return
        [
            .. predictor.Sources.Zip(totals, (source, total) => (Input: WarningInput.All[source], Total: total))
                .Where(each => each.Total > 0)
                .OrderByDescending(each => each.Total).Take(DriversListed)
                .Select(each => new Driver(each.Input.Id, each.Input.Name, Math.Round(each.Total / totals.Sum(), 4))),
        ];
    }

    /// <summary>Thresholds on a fold's margin would mean nothing to a reader of scores.</summary>
    private static Accuracy WithoutThresholds(this Accuracy accuracy) => accuracy with
    {
        HitRates = [.. accuracy.HitRates.Select(rate => rate with { Threshold = null })],
        Roc = [.. accuracy.Roc.Select(point => point with { Threshold = null })],
    };

    private readonly record struct Held(double Margin, bool Failed);
}
