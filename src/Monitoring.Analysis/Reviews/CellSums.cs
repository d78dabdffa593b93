using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Reviews;

/// <summary>Adds up one cell in one period.</summary>
internal sealed class CellSums(IReadOnlyList<Ratio> ratios)
{
    private static readonly ReviewMeasure[] Measures = [.. ReviewMeasure.All];

    private readonly double[] parts = [.. Measures.Select(_ => Numbers.Unknown)];
    private readonly double[] wholes = [.. Measures.Select(_ => Numbers.Unknown)];
    private readonly RatioSums[] ratioSums = [.. ratios.Select(_ => new RatioSums())];

    public Concentration Concentration { get; private set; }

    public int NotFiled { get; set; }

    public int Entered { get; set; }

    public int Left { get; set; }

    public void Add(ReviewedStatement statement, ReadOnlySpan<RatioParts> ratioParts)
    {
        for (var i = 0; i < Measures.Length; i++)
        {
            parts[i] = SumOfKnown(parts[i], Measures[i].PartOf(statement));
            if (Measures[i].WholeOf is { } wholeOf)
                wholes[i] = SumOfKnown(wholes[i], wholeOf(statement));
        }

        for (var i = 0; i < ratioSums.Length; i++)
            ratioSums[i].Add(ratioParts[i]);
        Concentration = Concentration.With(Concentration.OfOne(statement));
    }

    public void Add(CellSums other)
    {
        for (var i = 0; i < Measures.Length; i++)
        {
            parts[i] = SumOfKnown(parts[i], other.parts[i]);
            wholes[i] = SumOfKnown(wholes[i], other.wholes[i]);
        }

        for (var i = 0; i < ratioSums.Length; i++)
            ratioSums[i].Add(other.ratioSums[i]);
        Concentration = Concentration.With(other.Concentration);
        NotFiled += other.NotFiled;
        Entered += other.Entered;
        Left += other.Left;
    }

    /// <param name="isFirst">Nobody enters or leaves in the first period, since there is none before it to compare with.</param>
    public ReviewRow ToRow(Quarter period, ReviewCell cell, bool isFirst)
    {
        var figures = new Dictionary<string, double?>();
        for (var i = 0; i < Measures.Length; i++)
            figures[Measures[i].Id] = Measures[i].ValueOf(parts[i], wholes[i]).FiniteOrNull();
        figures[ReviewColumn.NotFiled] = NotFiled;
        figures[ReviewColumn.Entered] = isFirst ? null : Entered;
        figures[ReviewColumn.Left] = isFirst ? null : Left;

        foreach (var (ratio, sums) in ratios.Zip(ratioSums))
        {
            var sample = Sample.Taking(sums.Values.ToArray());
            figures[$"{ratio.Id}_q1"] = sample.Quantile(0.25).FiniteOrNull();
            figures[$"{ratio.Id}_median"] = sample.Quantile(0.5).FiniteOrNull();
            figures[$"{ratio.Id}_q3"] = sample.Quantile(0.75).FiniteOrNull();
            figures[$"{ratio.Id}_weighted"] = Ratio.Divide(sums.Numerator, sums.Denominator).FiniteOrNull();
        }

        return new ReviewRow(period, cell, figures) { Concentration = Concentration };
    }

    /// <summary>NaN only if both are, so that a sum with nothing known in it is unknown and not 0.</summary>
    internal static double SumOfKnown(double sum, double value)
    {
        if (!value.IsKnown())
            return sum;
        return sum.IsKnown() ? sum + value : value;
    }

    private sealed class RatioSums
    {
        public List<double> Values { get; } = [];

        public double Numerator { get; private set; } = Numbers.Unknown;

        public double Denominator { get; private set; } = Numbers.Unknown;

        public void Add(RatioParts parts)
        {
            Values.Add(parts.Value);
            Numerator = SumOfKnown(Numerator, parts.Numerator);
            Denominator = SumOfKnown(Denominator, parts.Denominator);
        }

        public void Add(RatioSums other)
        {
            Values.AddRange(other.Values);
            Numerator = SumOfKnown(Numerator, other.Numerator);
            Denominator = SumOfKnown(Denominator, other.Denominator);
        }
    }
}
