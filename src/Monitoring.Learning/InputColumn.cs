using Monitoring.Analysis;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>One input across all the examples.</summary>
/// <param name="Knots">Evenly spaced quantiles of its values.</param>
/// <param name="Places">For each example, where its value lies among the knots or its peers, from 0 to 1. It may be unknown.</param>
internal sealed record InputColumn(string Id, double[] Knots, double[] Places, bool IsLowerBetter)
{
    private const int KnotCount = 33;

    public double[] KnownPlaces { get; } = Array.FindAll(Places, Numbers.IsKnown);

    /// <summary>Whether enough examples have it, and it differs between them.</summary>
    public bool IsUsable => KnownPlaces.Length >= Math.Max(20, Places.Length / 50) && KnownPlaces.Min() < KnownPlaces.Max();

    public static InputColumn Of(IReadOnlyList<Example> examples, MonotoneInput input)
    {
        var values = examples.Select(example => example.Inputs[input.Index]).ToList();

        // A value that is placed only among its peers needs no knots. Leaving it out keeps its amount out of the model's file.
        var knots = InputValue.KnotsOf(values.Where(value => value.Trust < 1).Select(value => value.Value), KnotCount);
        return new InputColumn(input.Id, knots, [.. values.Select(value => value.PlaceAmong(knots))], input.IsLowerBetter);
    }
}
