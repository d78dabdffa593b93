using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers;
using Microsoft.ML.Trainers.FastTree;
using Monitoring.Analysis;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>The curves and trees of a model, before it is calibrated.</summary>
internal sealed record Learned(ModelInput[] Inputs, ModelTree[] Trees);

/// <summary>
/// The only code that uses ML.NET. It averages two models, and writes both out as plain numbers: an additive logistic regression, which
/// carries over well to other samples, and shallow boosted trees, which find what inputs mean together. Each is trained on one thread,
/// so that a seed always gives the same result.
/// </summary>
internal static class Learner
{
    private const int CurvePoints = 5;
    private const int CurveTerms = CurvePoints - 1;
    private const double TreesShare = 0.5;

    /// <summary>The regression's L2 penalty. A weaker one fits the sample's own years better, and later years worse.</summary>
    private const float Ridge = 10;

    /// <summary>
    /// The trees see each example several times, with noise of this standard deviation added to its places, so that no split can single
    /// out one enterprise.
    /// </summary>
    private const double Noise = 0.08;

    private const int MaxCopies = 4;
    private const int RowsWanted = 25_000;

    public static Learned Learn(IReadOnlyList<Example> examples, int seed)
    {
        var columns = Enumerable.Range(0, WarningInput.All.Count)
            .Select(input => InputColumn.Of(examples, input))
            .Where(column => column.IsUsable)
            .ToArray();
        if (columns.Length == 0)
            return new Learned([], []);

        var context = new MLContext(seed);
        var curves = FitCurves(context, columns, examples);
        var trees = FitTrees(context, columns, examples, seed);
        var inputs =
            from pair in columns.Zip(curves, (column, curve) => (Column: column, Curve: curve))
            let knownShare = Rounded((double)pair.Column.KnownPlaces.Length / examples.Count)
            select new ModelInput(pair.Column.Id, knownShare, pair.Column.Knots, pair.Curve);
        return new Learned([.. inputs], trees);
    }

    /// <summary>For each column, what it adds to the margin at evenly spaced places.</summary>
    private static double[][] FitCurves(MLContext context, InputColumn[] columns, IReadOnlyList<Example> examples)
    {
        var means = Array.ConvertAll(columns, MeanTerms);
        var rows = examples.Select((example, row) => new Row(example.Failed, FeaturesOf(row))).ToArray();
        var options = new LbfgsLogisticRegressionBinaryTrainer.Options
        {
            L1Regularization = 0,
            L2Regularization = Ridge,
            NumberOfThreads = 1,
            MaximumNumberOfIterations = 200,
        };
        var trainer = context.BinaryClassification.Trainers.LbfgsLogisticRegression(options);
        var weights = trainer.Fit(DataViewOf(context, rows)).Model.SubModel.Weights;
        return [.. columns.Select((_, column) => CurveOf(column))];

        // Terms are centred on the known examples, so that the 0 which an unknown input gets is no evidence either way.
        double Centred(int column, int term, double place) => place.IsKnown() ? Basis(term, place) - means[column][term] : 0;

        float[] FeaturesOf(int row)
        {
            var features = new float[columns.Length * CurveTerms];
            for (var column = 0; column < columns.Length; column++)
            {
                for (var term = 0; term < CurveTerms; term++)
                    features[(column * CurveTerms) + term] = (float)Centred(column, term, columns[column].Places[row]);
            }

            return features;
        }

        double[] CurveOf(int column)
        {
            var curve = new double[CurvePoints];
            for (var point = 0; point < CurvePoints; point++)
            {
                var place = (double)point / (CurvePoints - 1);
                var logOdds = 0.0;
                for (var term = 0; term < CurveTerms; term++)
                    logOdds += weights[(column * CurveTerms) + term] * Centred(column, term, place);
                curve[point] = Rounded((1 - TreesShare) * logOdds);
            }

            return curve;
        }
    }

    private static double[] MeanTerms(InputColumn column) =>
        [.. Enumerable.Range(0, CurveTerms).Select(term => column.KnownPlaces.Average(place => Basis(term, place)))];

    /// <summary>The terms of a curve: a straight line, and a bend at each quartile.</summary>
    private static double Basis(int term, double place) => term switch
    {
        0 => place,
        1 => Math.Min(0, place - 0.25),
        2 => Math.Abs(place - 0.5) / 2,
        _ => Math.Max(0, place - 0.75),
    };

    private static ModelTree[] FitTrees(MLContext context, InputColumn[] columns, IReadOnlyList<Example> examples, int seed)
    {
        var random = new Random(seed);
        var copies = Math.Clamp(RowsWanted / examples.Count, 1, MaxCopies);
        var rows = new Row[copies * examples.Count];
        for (var i = 0; i < rows.Length; i++)
        {
            var row = i % examples.Count;
            rows[i] = new Row(examples[row].Failed, Array.ConvertAll(columns, column => NoisyPlace(column, row, random)));
        }

        var options = new FastTreeBinaryTrainer.Options
        {
            NumberOfTrees = 150,
            NumberOfLeaves = 8,
            LearningRate = 0.04,
            MinimumExampleCountPerLeaf = 20 * copies,
            FeatureFraction = 0.2,
            MaximumBinCountPerFeature = 32,
            NumberOfThreads = 1,
            Seed = seed,
            FeatureSelectionSeed = seed,
        };
        var fitted = context.BinaryClassification.Trainers.FastTree(options).Fit(DataViewOf(context, rows)).Model;
        var ensemble = fitted.SubModel.TrainedTreeEnsemble;
        var toLogOdds = -fitted.Calibrator.Slope;

        var firstCopy = rows[..examples.Count];
        var trees = new List<ModelTree>();
        foreach (var (tree, weight) in ensemble.Trees.Zip(ensemble.TreeWeights))
        {
            if (tree.NumberOfNodes > 0)
                trees.Add(ToModelTree(tree, TreesShare * toLogOdds * weight, firstCopy));
        }

        return [.. trees];
    }

    private static float NoisyPlace(InputColumn column, int row, Random random)
    {
        // An unknown input takes another example's place, so that the trees cannot learn from its being unknown. That could reveal a
        // short history or the source of the data, rather than the state of the enterprise.
        var place = column.Places[row];
        if (!place.IsKnown())
            place = column.KnownPlaces[random.Next(column.KnownPlaces.Length)];

        // The difference of two uniform numbers has a variance of 1/6.
        var noise = Noise * Math.Sqrt(6) * (random.NextDouble() - random.NextDouble());
        return (float)(place + noise);
    }

    /// <summary>Also counts the share of rows that go low at each split, which scoring needs for an unknown input.</summary>
    private static ModelTree ToModelTree(RegressionTree tree, double weight, Row[] rows)
    {
        int[] inputs = [.. tree.NumericalSplitFeatureIndexes];
        int[] low = [.. tree.LeftChild];
        int[] high = [.. tree.RightChild];
        double[] splits = [.. tree.NumericalSplitThresholds.Select(split => Rounded(split))];
        var reached = new int[inputs.Length];
        var wentLow = new int[inputs.Length];
        foreach (var row in rows)
        {
            // ML.NET gives a leaf a negative index.
            var node = 0;
            while (node >= 0)
            {
                var isLow = row.Features[inputs[node]] <= splits[node];
                reached[node]++;
                if (isLow)
                    wentLow[node]++;
                node = isLow ? low[node] : high[node];
            }
        }

        var lowShares = reached.Select((count, node) => count == 0 ? 0.5 : Math.Round((double)wentLow[node] / count, 3));
        var leaves = tree.LeafValues.Select(leaf => Rounded(weight * leaf));
        return new ModelTree(inputs, splits, [.. lowShares], low, high, [.. leaves]);
    }

    /// <summary>Keeps the model's file short. Adding 0 turns -0 into 0.</summary>
    private static double Rounded(double value) => Math.Round(value, 5) + 0.0;

    private static IDataView DataViewOf(MLContext context, Row[] rows)
    {
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, rows[0].Features.Length);
        return context.Data.LoadFromEnumerable(rows, schema);
    }

    private sealed record Row(bool Label, float[] Features);
}
