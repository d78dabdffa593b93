using System.Collections.Concurrent;
using Monitoring.Analysis;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>A model, or why the sample cannot give one.</summary>
public sealed record Fitted(WarningModel? Model, Reason? Refusal);

/// <summary>Fits the <c>early_warning</c> model, and measures and calibrates it on rows that were held out. It needs no database.</summary>
public static class Fitter
{
    public const int FailuresNeeded = 30;

    private const int Folds = 5;

    /// <summary>The share of the examples, oldest first, on which the model for the test on later years is fitted.</summary>
    private const double EarlierShare = 0.6;

    /// <summary>The test on later years needs this many failures in them, and as many survivors.</summary>
    private const int LaterNeeded = 10;

    private const int DriversListed = 15;
    private const int MaxThreads = 4;

    /// <summary>Null if the counts allow a fit.</summary>
    public static Reason? RefusalOf(int failures, int survivors)
    {
        if (failures < FailuresNeeded)
        {
            return new Reason("few-failures", UserMessage.Of(
                "fit-few-failures-observed",
                $"A fit needs {FailuresNeeded} failures with a statement within the horizon before them, and there are {failures}."));
        }

        if (survivors < FailuresNeeded)
        {
            return new Reason("few-survivors", UserMessage.Of(
                "fit-few-survivors", $"A fit needs {FailuresNeeded} enterprises that did not fail, and there are {survivors}."));
        }

        return null;
    }

    /// <param name="baseRate">The population's share of failures, if it is known.</param>
    public static Fitted Fit(TrainingSet set, int seed, double? baseRate, CancellationToken cancellation = default) =>
        Fit(FitSample.Of(set), seed, baseRate, new FitRun(Environment.ProcessorCount, _ => { }, cancellation));

    /// <inheritdoc cref="Fit(TrainingSet, int, double?, CancellationToken)"/>
    public static Fitted Fit(FitSample set, int seed, double? baseRate, FitRun run)
    {
        if (RefusalOf(set.Counts.Failures, set.Counts.Survivors) is { } refusal)
            return new Fitted(null, refusal);

        var firstHalf = run with { Report = share => run.Report(share / 2) };
        var secondHalf = run with { Report = share => run.Report((1 + share) / 2) };
        if (FitWith(MonotoneInput.All, set, seed, firstHalf) is not { } model)
        {
            var message = UserMessage.Of("fit-no-inputs", "The statements have too few figures that differ between enterprises.");
            return new Fitted(null, new Reason("no-inputs", message));
        }

        var needsFallback = model.Inputs.ExceptBy(MonotoneInput.OfStatements.Select(input => input.Id), input => input.Id).Any();
        var fallback = needsFallback ? FitWith(MonotoneInput.OfStatements, set, seed, secondHalf) : null;
        var report = model.Fit with
        {
            Fallback = fallback?.Fit.CrossValidated,
            Currencies = [.. set.Examples.Select(example => example.Currency).OfType<string>().Distinct().Order(StringComparer.Ordinal)],
            Sections = SectionsOf(set.Examples),
        };
        var whole = model with
        {
            BaseRate = baseRate,
            Fit = report,
            Fallback = fallback is null ? null : new FallbackModel(fallback.Intercept, fallback.Slope, fallback.Inputs),
        };
        return new Fitted(whole, null);
    }

    /// <returns>Null if the examples have too few of these inputs.</returns>
    private static WarningModel? FitWith(IReadOnlyList<MonotoneInput> inputs, FitSample set, int seed, FitRun run)
    {
        // The first sample gives the model itself. The others leave examples out, and give models that are only used to measure it.
        var examples = set.Examples;
        var folds = FoldsOf(examples, seed);
        var laterFrom = StartOfLaterYears(examples);
        List<IReadOnlyList<FitExample>> samples = [examples];
        for (var fold = 0; fold < Folds; fold++)
            samples.Add([.. examples.Where((_, row) => folds[row] != fold)]);
        if (laterFrom is not null)
            samples.Add([.. examples.Where(example => example.Period < laterFrom)]);

        var learned = LearnEach(samples, inputs, run);
        var predictors = Array.ConvertAll(learned, curves => new Predictor(curves, []));
        var crossValidated = examples
            .Select((example, row) => Predict(predictors[1 + folds[row]], example))
            .Where(prediction => prediction.Margin.IsKnown())
            .ToList();
        if (crossValidated.DistinctBy(prediction => prediction.Failed).Count() < 2)
            return null;

        var calibration = Calibration.Of(crossValidated);
        LaterYears? laterYears = null;
        if (laterFrom is { } from)
        {
            var predictions = examples.Where(example => example.Period >= from).Select(example => Predict(predictors[^1], example));
            laterYears = new LaterYears(from, Measure(predictions, calibration, set));
        }

        var report = new FitReport(
            seed, set.HorizonMonths, set.Counts.Failures, set.Counts.Survivors,
            From: examples.Min(example => example.Period),
            To: examples.Max(example => example.Period),
            Folds,
            CrossValidated: Measure(crossValidated, calibration, set),
            laterYears,
            DriversOf(predictors[0], examples));
        return new WarningModel(ModelJson.Format, BaseRate: null, report, calibration.Intercept, calibration.Slope, learned[0], Trees: []);
    }

    private static string[] SectionsOf(IReadOnlyList<FitExample> examples)
    {
        var sections = examples.Select(example => Sectors.SectionOf(example.Sector)).OfType<char>().ToList();
        return 2 * sections.Count < examples.Count ? [] : [.. sections.Distinct().Order().Select(section => $"{section}")];
    }

    /// <summary>The fold of each example. An enterprise is one example, so it is in one fold. Failures are spread evenly.</summary>
    private static int[] FoldsOf(IReadOnlyList<FitExample> examples, int seed)
    {
        var rows = Enumerable.Range(0, examples.Count).ToArray();
        new Random(seed).Shuffle(rows);

        var folds = new int[examples.Count];
        foreach (var (position, row) in rows.OrderBy(row => examples[row].Failed).Index())
            folds[row] = position % Folds;
        return folds;
    }

    /// <returns>Null if the earlier or the later years would have too few failures or survivors.</returns>
    private static Quarter? StartOfLaterYears(IReadOnlyList<FitExample> examples)
    {
        var start = examples.Select(example => example.Period).Order().ElementAt((int)(EarlierShare * examples.Count));
        var earlier = examples.Where(example => example.Period < start);
        var later = examples.Where(example => example.Period >= start);
        return HasEnough(earlier, FailuresNeeded) && HasEnough(later, LaterNeeded) ? start : null;

        static bool HasEnough(IEnumerable<FitExample> part, int needed) =>
            part.Count(example => example.Failed) >= needed && part.Count(example => !example.Failed) >= needed;
    }

    private static ModelInput[][] LearnEach(List<IReadOnlyList<FitExample>> samples, IReadOnlyList<MonotoneInput> inputs, FitRun run)
    {
        var options = new ParallelOptions
        {
            CancellationToken = run.Cancellation,
            MaxDegreeOfParallelism = Math.Min(MaxThreads, run.Threads),
        };
        var learned = new ModelInput[samples.Count][];
        var spare = new ConcurrentStack<float[]>();
        var done = 0;
        run.Report(0);
        Parallel.For(0, samples.Count, options, index =>
        {
            learned[index] = Learner.Learn(samples[index], inputs, spare, run.Cancellation);
            run.Report((double)Interlocked.Increment(ref done) / samples.Count);
        });
        return learned;
    }

    private static Prediction Predict(Predictor predictor, FitExample example)
    {
        Span<double> effects = stackalloc double[predictor.Sources.Count];
        return new Prediction(example.MarginBy(predictor, effects), example.Failed);
    }

    private static Accuracy Measure(IEnumerable<Prediction> predictions, Calibration calibration, FitSample set)
    {
        var sampleLogOdds = Math.Log((double)set.Counts.Failures / set.Counts.Survivors);
        var trials =
            from prediction in predictions
            let isCrisis = calibration.LogOdds(prediction.Margin) - sampleLogOdds > Math.Log(set.CrisisOdds)
            select new Trial(-prediction.Margin, isCrisis, prediction.Failed);
        var accuracy = Accuracy.Of(trials);

        // The thresholds are margins of the folds' models, which would mean nothing to a reader of scores.
        return accuracy with
        {
            HitRates = [.. accuracy.HitRates.Select(rate => rate with { Threshold = null })],
            Roc = [.. accuracy.Roc.Select(point => point with { Threshold = null })],
        };
    }

    /// <summary>The inputs that move the examples' margins most, each with its share of all the movement.</summary>
    private static List<Driver> DriversOf(Predictor predictor, IReadOnlyList<FitExample> examples)
    {
        var effects = new double[predictor.Sources.Count];
        var totals = new double[predictor.Sources.Count];
        foreach (var example in examples)
        {
            example.MarginBy(predictor, effects);
            for (var i = 0; i < effects.Length; i++)
                totals[i] += Math.Abs(effects[i]);
        }

        var sum = totals.Sum();
        return predictor.Sources
            .Zip(totals, (source, total) => (Input: WarningInput.All[source], Total: total))
            .Where(driver => driver.Total > 0)
            .OrderByDescending(driver => driver.Total)
            .Take(DriversListed)
            .Select(driver => new Driver(driver.Input.Id, driver.Input.Name, Math.Round(driver.Total / sum, 4)))
            .ToList();
    }
}
