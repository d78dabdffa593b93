namespace Monitoring.Analysis.Warning;

/// <summary>Evaluates a model's curves and trees. Scores, their explanations and the validation of a fit all come from here.</summary>
public sealed class Predictor
{
    /// <summary>Of the inputs that a row of the sample had on average.</summary>
    internal const double CoverageNeeded = 0.5;

    private readonly ModelInput[] inputs;
    private readonly int[] sources;
    private readonly (ModelTree Tree, double[] Means)[] trees;
    private readonly double usuallyKnown;

    public Predictor(IReadOnlyList<ModelInput> inputs, IReadOnlyList<ModelTree> trees)
    {
        this.inputs = [.. inputs];
        this.trees = [.. trees.Select(tree => (tree, MeansOf(tree)))];
        sources = [.. inputs.Select(input => WarningInput.IndexOf(input.Id))];
        usuallyKnown = inputs.Sum(input => input.Known);
    }

    /// <summary>For each of the model's inputs, its place in <see cref="WarningInput.All"/>.</summary>
    public IReadOnlyList<int> Sources => sources;

    /// <summary>The sum of the effects; unknown if too few inputs are known.</summary>
    /// <param name="readings">One for each of <see cref="WarningInput.All"/>.</param>
    /// <param name="effects">Gets each of the model's inputs' effect on the risk. An unknown one has none.</param>
    public double Margin(ReadOnlySpan<InputValue> readings, Span<double> effects)
    {
        Span<double> places = stackalloc double[inputs.Length];
        var known = 0.0;
        for (var i = 0; i < inputs.Length; i++)
        {
            places[i] = readings[sources[i]].PlaceAmong(inputs[i].Knots);
            effects[i] = places[i].IsKnown() ? Along(inputs[i].Curve, places[i]) : 0;
            known += places[i].IsKnown() ? inputs[i].Known : 0;
        }

        if (inputs.Length == 0 || known < CoverageNeeded * usuallyKnown)
            return Numbers.Unknown;
        foreach (var (tree, means) in trees)
            Descend(tree, means, 0, 1, places, effects);

        var sum = 0.0;
        foreach (var effect in effects)
            sum += effect;
        return sum;
    }

    private static double Along(double[] curve, double place)
    {
        var position = place * (curve.Length - 1);
        var below = Math.Min((int)position, curve.Length - 2);
        return curve[below] + ((position - below) * (curve[below + 1] - curve[below]));
    }

    /// <summary>Each split credits its input with the change in the expected leaf, so the effects add up to the prediction.</summary>
    private static void Descend(ModelTree tree, double[] means, int node, double weight, ReadOnlySpan<double> places, Span<double> effects)
    {
        while (node >= 0)
        {
            var input = tree.Inputs[node];
            if (places[input].IsKnown())
            {
                var next = places[input] <= tree.Splits[node] ? tree.Low[node] : tree.High[node];
                effects[input] += weight * (MeanAt(tree, means, next) - means[node]);
                node = next;
            }
            else
            {
                Descend(tree, means, tree.Low[node], weight * tree.LowShares[node], places, effects);
                (weight, node) = (weight * (1 - tree.LowShares[node]), tree.High[node]);
            }
        }
    }

    private static double MeanAt(ModelTree tree, double[] means, int child) => child < 0 ? tree.Leaves[~child] : means[child];

    private static double[] MeansOf(ModelTree tree)
    {
        var means = new double[tree.Inputs.Length];
        for (var node = means.Length - 1; node >= 0; node--)
        {
            var share = tree.LowShares[node];
            means[node] = (share * MeanAt(tree, means, tree.Low[node])) + ((1 - share) * MeanAt(tree, means, tree.High[node]));
        }

        return means;
    }
}
