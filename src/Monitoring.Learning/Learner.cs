using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers;
using Microsoft.ML.Trainers.FastTree;
using Monitoring.Analysis;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>
/// The only code that knows ML.NET. It averages an additive logistic regression, which travels well, with shallow boosted trees, which
/// find what inputs mean together, and writes both out as plain numbers. One thread for each, so that a seed gives one result.
/// </summary>
internal static class Learner
{
    private const int Knots = 33;
    private const int CurvePoints = 5;
    private const double TreesShare = 0.5;

    /// <summary>A weaker one fits the sample's own years better, and later years worse.</summary>
    private const float Ridge = 10;

    /// <summary>Trees are shown each row several times, its places blurred by this much, so that no split can hug one enterprise.</summary>
    private const double Blur = 0.08;
    private const int MostCopies = 4;
    private const int RowsWanted = 25_000;

    public static (ModelInput[] Inputs, ModelTree[] Trees) Learn(IReadOnlyList<Example> examples, int seed)
    {
        var columns = Enumerable.Range(0, WarningInput.All.Count).Select(input => Column.Of(examples, input))
            .Where(column => column.IsUsable).ToArray();
        if (columns.Length == 0)
            return ([], []);

        var context = new MLContext(seed);
        var curves = Curves(context, columns, examples);
        return (
            [.. columns.Select(
                (column, i) => new ModelInput(column.Id, Short((double)column.Known.Length / examples.Count), column.Knots, curves[i]))],
            Trees(context, columns, examples, seed));
    }

    private static double[][] Curves(MLContext context, Column[] columns, IReadOnlyList<Example> examples)
    {
        // Centred on the known rows, so that 0, which an unknown input gets, is no evidence either way.
        const int Terms = CurvePoints - 1;
        var means = Array.ConvertAll(
            columns, column => Enumerable.Range(0, Terms).Select(term => column.Known.Average(place => Basis(term, place))).ToArray());
        double Centred(int column, int term, double place) => place.IsKnown() ? Basis(term, place) - means[column][term] : 0;

        var rows = examples.Select((example, row) => new Row(
            example.Failed, [.. Enumerable.Range(0, columns.Length * Terms).Select(
                i => (float)Centred(i / Terms, i % Terms, columns[i / Terms].Places[row]))]));
        var options = new LbfgsLogisticRegressionBinaryTrainer.Options
        {
            L1Regularization = 0,
            L2Regularization = Ridge,
            NumberOfThreads = 1,
            MaximumNumberOfIterations = 200,
        };
        var weights =
            context.BinaryClassification.Trainers.LbfgsLogisticRegression(options).Fit(View(context, [.. rows])).Model.SubModel.Weights;
        return
        [
            .. columns.Select(
                (_, column) => Enumerable.Range(0, CurvePoints).Select(point => Short((1 - TreesShare) * Enumerable.Range(0, Terms)
                .Sum(term => weights[(column * Terms) + term] * Centred(column, term, (double)point / Terms)))).ToArray()),
        ];
    }

    /// <summary>A straight line, and a bend at each quartile.</summary>
    private static double Basis(int term, double place) => term switch
    {
        0 => place,
        1 => Math.Min(0, place - 0.25),
        2 => Math.Abs(place - 0.5) / 2,
        _ => Math.Max(0, place - 0.75),
    };

    private static ModelTree[] Trees(MLContext context, Column[] columns, IReadOnlyList<Example> examples, int seed)
    {
        var (random, copies) = (new Random(seed), Math.Clamp(RowsWanted / examples.Count, 1, MostCopies));

        // An unknown input is shown as some other row's value. That it was unknown, which can betray a short history or the source of the
        // data, can then never be learnt.
        float Shown(Column column, int row) => (float)(
            (column.Places[row].IsKnown() ? column.Places[row] : column.Known[random.Next(column.Known.Length)])
            + (Blur * Math.Sqrt(6) * (random.NextDouble() - random.NextDouble())));

        Row[] rows =
        [
            .. Enumerable.Range(0, copies).SelectMany(_ => examples.Select(
                (example, row) => new Row(example.Failed, Array.ConvertAll(columns, column => Shown(column, row))))),
        ];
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
        var fitted = context.BinaryClassification.Trainers.FastTree(options).Fit(View(context, rows)).Model;
        var ensemble = fitted.SubModel.TrainedTreeEnsemble;
        var toLogOdds = -fitted.Calibrator.Slope;
        return
        [
            .. ensemble.Trees.Zip(ensemble.TreeWeights).Where(tree => tree.First.NumberOfNodes > 0)
                .Select(tree => Plain(tree.First, TreesShare * toLogOdds * tree.Second, rows.AsSpan(0, examples.Count))),
        ];
    }

    private static ModelTree Plain(RegressionTree tree, double weight, ReadOnlySpan<Row> rows)
    {
        int[] inputs = [.. tree.NumericalSplitFeatureIndexes], low = [.. tree.LeftChild], high = [.. tree.RightChild];
        double[] splits = [.. tree.NumericalSplitThresholds.Select(split => Short(split))];
        var (reached, wentLow) = (new int[inputs.Length], new int[inputs.Length]);
        foreach (var row in rows)
        {
            for (var node = 0; node >= 0;)
            {
                var isLow = row.Features[inputs[node]] <= splits[node];
                (reached[node], wentLow[node]) = (reached[node] + 1, wentLow[node] + (isLow ? 1 : 0));
                node = isLow ? low[node] : high[node];
            }
        }

        return new(
            inputs, splits,
            [.. reached.Select((count, node) => count == 0 ? 0.5 : Math.Round((double)wentLow[node] / count, 3))],
            low, high, [.. tree.LeafValues.Select(leaf => Short(weight * leaf))]);
    }

    private static double Short(double value) => Math.Round(value, 5) + 0.0;

    private static IDataView View(MLContext context, Row[] rows)
    {
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, rows[0].Features.Length);
        return context.Data.LoadFromEnumerable(rows, schema);
    }

    private sealed record Row(bool Label, float[] Features);

    /// <summary>One input's places, row by row.</summary>
    private sealed record Column(string Id, double[] Knots, double[] Places)
    {
        public double[] Known { get; } = Array.FindAll(Places, Numbers.IsKnown);

        public bool IsUsable => Known.Length >= Math.Max(20, Places.Length / 50) && Known.Min() < Known.Max();

        public static Column Of(IReadOnlyList<Example> examples, int input)
        {
            // An input that is ranked among peers alone leaves no amounts in the model.
            var knots = InputValue.KnotsOf(
                examples.Select(example => example.Inputs[input]).Where(each => each.Trust < 1).Select(each => each.Value), Learner.Knots);
            return new(WarningInput.All[input].Id, knots, [.. examples.Select(example => example.Inputs[input].PlaceAmong(knots))]);
        }
    }
}
