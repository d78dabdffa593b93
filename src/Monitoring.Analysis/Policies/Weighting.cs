namespace Monitoring.Analysis.Policies;

/// <summary>Weights that sum to 1, from one of two kinds of judgement.</summary>
/// <param name="Saaty">How many times more the row's cell matters than the column's.</param>
/// <param name="Order">The cells, numbered from 1, most important first. They get Fishburn's weights.</param>
public sealed record Weighting(IReadOnlyList<IReadOnlyList<double>>? Saaty = null, IReadOnlyList<int>? Order = null)
{
    public double[] Weights()
    {
        double[] raw = Saaty is not null
            ? [.. Saaty.Select(row => Math.Exp(row.Average(Math.Log)))]
            : [.. Order!.Index().OrderBy(place => place.Item).Select(place => (double)(Order!.Count - place.Index))];
        var sum = raw.Sum();
        return Array.ConvertAll(raw, weight => weight / sum);
    }
}
