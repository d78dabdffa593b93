using Monitoring.Analysis;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>One input across all the examples.</summary>
/// <param name="Knots">Evenly spaced quantiles of its values.</param>
internal sealed record InputColumn(MonotoneInput Input, double[] Knots)
{
    private const int KnotCount = 33;

    public static InputColumn Of(IReadOnlyList<FitExample> examples, MonotoneInput input)
    {
        // A value that is placed only among its peers needs no knots. Leaving it out keeps its amount out of the model's file.
        var values = examples.Select(example => example.ValueOf(input)).Where(value => value.Trust < 1);
        return new InputColumn(input, InputValue.KnotsOf(values.Select(value => value.Value), KnotCount));
    }

    /// <summary>Where the example's value lies among the knots or its peers, from 0 to 1. It may be unknown.</summary>
    public double PlaceOf(FitExample example) => example.ValueOf(Input).PlaceAmong(Knots);

    /// <returns>Null unless enough examples have it, and it differs between them.</returns>
    public double[]? KnownPlacesIfUsable(IReadOnlyList<FitExample> examples)
    {
        var places = examples.Select(PlaceOf).Where(Numbers.IsKnown).ToArray();
        return places.Length >= Math.Max(20, examples.Count / 50) && places.Min() < places.Max() ? places : null;
    }
}
