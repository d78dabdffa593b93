using System.Collections.Concurrent;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers;
using Monitoring.Analysis;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>
/// The only code that uses ML.NET. It fits an additive logistic regression, and writes it out as a curve for each input. A curve is a
/// sum of terms that rise as the input gets worse, with weights that cannot be negative, so a worse input never lowers the risk.
/// It is trained on one thread, so that the same examples always give the same result.
/// </summary>
internal static class Learner
{
    /// <summary>A curve is straight within each of this many equal steps of its input's scale.</summary>
    private const int Steps = 4;

    private const int CurveTerms = Steps + 1;

    /// <summary>Below 1, so that the penalty makes a bend dearer than a straight line.</summary>
    private const double StepHeight = 0.5;

    /// <summary>The regression's L2 penalty. A weaker one fits the sample's own years better, and later years worse.</summary>
    private const float Ridge = 3;

    /// <param name="spare">Arrays that an earlier call left, to be used again. A country's take hundreds of megabytes.</param>
    /// <returns>The model's inputs with their curves, before it is calibrated.</returns>
    public static ModelInput[] Learn(
        IReadOnlyList<FitExample> examples, IEnumerable<MonotoneInput> inputs, ConcurrentStack<float[]> spare,
        CancellationToken cancellation)
    {
        var columns = inputs.Select(input => CentreIfUsable(InputColumn.Of(examples, input), examples)).OfType<CentredColumn>().ToArray();
        if (columns.Length == 0)
            return [];

        var rows = examples.Select(example => new Row(example.Failed, FeaturesOf(example, columns, spare))).ToArray();
        var weights = FitWeights(rows, cancellation);
        foreach (var row in rows)
            spare.Push(row.Features);
        return [.. columns.Select((column, index) => InputOf(column, weights[(index * CurveTerms)..]))];
    }

    private static CentredColumn? CentreIfUsable(InputColumn column, IReadOnlyList<FitExample> examples)
    {
        if (column.KnownPlacesIfUsable(examples) is not { } places)
            return null;

        var means = Enumerable.Range(0, CurveTerms).Select(term => places.Average(place => TermAt(term, column, place)));
        return new CentredColumn(column, [.. means], (double)places.Length / examples.Count);
    }

    /// <summary>Terms are centred on the known examples, so that the 0 which an unknown input gets is no evidence either way.</summary>
    private static float[] FeaturesOf(FitExample example, CentredColumn[] columns, ConcurrentStack<float[]> spare)
    {
        var length = columns.Length * CurveTerms;
        var features = spare.TryPop(out var used) && used.Length == length ? used : new float[length];
        Array.Clear(features);
        for (var index = 0; index < columns.Length; index++)
        {
            var (column, means, _) = columns[index];
            var place = column.PlaceOf(example);
            for (var term = 0; place.IsKnown() && term < CurveTerms; term++)
                features[(index * CurveTerms) + term] = (float)(TermAt(term, column, place) - means[term]);
        }

        return features;
    }

    /// <summary>
    /// Drops the terms whose weights come out negative, and fits again until none does. ML.NET can forbid negative weights itself, but
    /// its search then stops far short of the best fit.
    /// </summary>
    private static float[] FitWeights(Row[] rows, CancellationToken cancellation)
    {
        while (true)
        {
            var weights = Regress(rows, cancellation);
            var negative = Enumerable.Range(0, weights.Length).Where(term => weights[term] < 0).ToList();
            if (negative.Count == 0)
                return weights;

            // A term that is 0 in every row keeps the weight 0, so each round leaves fewer terms.
            foreach (var row in rows)
                negative.ForEach(term => row.Features[term] = 0);
        }
    }

    private static float[] Regress(Row[] rows, CancellationToken cancellation)
    {
        var context = new MLContext(seed: 0);
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, rows[0].Features.Length);
        var options = new LbfgsLogisticRegressionBinaryTrainer.Options
        {
            L1Regularization = 0,
            L2Regularization = Ridge,
            NumberOfThreads = 1,
            MaximumNumberOfIterations = 200,
        };
        var trainer = context.BinaryClassification.Trainers.LbfgsLogisticRegression(options);
        return [.. trainer.Fit(context.Data.LoadFromEnumerable(RowsUnlessCancelled(), schema)).Model.SubModel.Weights];

        // ML.NET takes no token, but it reads the rows again at each step of its search.
        IEnumerable<Row> RowsUnlessCancelled()
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var row in rows)
                yield return row;
        }
    }

    /// <param name="weights">Those of its terms come first.</param>
    private static ModelInput InputOf(CentredColumn centred, float[] weights)
    {
        var (column, means, knownShare) = centred;
        var curve = new double[Steps + 1];
        for (var point = 0; point < curve.Length; point++)
        {
            var logOdds = 0.0;
            for (var term = 0; term < CurveTerms; term++)
                logOdds += weights[term] * (TermAt(term, column, (double)point / Steps) - means[term]);
            curve[point] = Rounded(logOdds);
        }

        return new ModelInput(column.Input.Id, Rounded(knownShare), column.Knots, curve);
    }

    /// <summary>The terms of a curve: a rise across each step of the scale, and last a straight line across all of it.</summary>
    private static double TermAt(int term, InputColumn column, double place)
    {
        var badness = column.Input.IsLowerBetter ? place : 1 - place;
        return term == Steps ? badness : Math.Clamp((badness * Steps) - term, 0, 1) * StepHeight;
    }

    /// <summary>Keeps the model's file short. Adding 0 turns -0 into 0.</summary>
    private static double Rounded(double value) => Math.Round(value, 5) + 0.0;

    /// <param name="Means">Each term's, over the examples that have the input.</param>
    private sealed record CentredColumn(InputColumn Column, double[] Means, double KnownShare);

    private sealed record Row(bool Label, float[] Features);
}
