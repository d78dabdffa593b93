namespace Monitoring.Analysis.Methods;

/// <summary>A weighted mean of the values that are known.</summary>
internal struct Mean
{
    private double sum;
    private double weights;

    public int Count { get; private set; }

    public readonly double Value => weights > 0 ? sum / weights : Numbers.Unknown;

    public static double Of(params ReadOnlySpan<double> values)
    {
        var mean = default(Mean);
        foreach (var value in values)
            mean.Add(value);
        return mean.Value;
    }

    public void Add(double value, double weight = 1)
    {
        if (!value.IsKnown() || weight == 0)
            return;
        sum += weight * value;
        weights += weight;
        Count++;
    }
}
