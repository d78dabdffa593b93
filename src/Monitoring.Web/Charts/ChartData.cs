namespace Monitoring.Web.Charts;

/// <summary>Prepares series so that no two of their shapes coincide, which <see cref="ChartFrame"/> requires.</summary>
public static class ChartData
{
    private const string ZeroWidthSpace = "\u200B";

    /// <summary>A share of the axis that is about one pixel.</summary>
    private const double ThinnestRange = 0.005;

    /// <summary>Gives the dots of a range, or none if its two edges would be one line.</summary>
    public static List<Dot> VisibleRange(List<Dot> dots, Axis axis) =>
        dots.Exists(dot => dot.High - dot.Low > (axis.Max - axis.Min) * ThinnestRange) ? dots : [];

    /// <summary>Bars of one name would be drawn in one place, so each repeated name gets an invisible ending.</summary>
    public static List<Bar> Apart(IEnumerable<Bar> bars)
    {
        var taken = new HashSet<string>(StringComparer.Ordinal);
        var apart = new List<Bar>();
        foreach (var bar in bars)
        {
            var name = bar.Name;
            while (!taken.Add(name))
                name += ZeroWidthSpace;
            apart.Add(bar with { Name = name });
        }

        return apart;
    }
}
