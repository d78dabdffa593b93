using Monitoring.Analysis;

namespace Monitoring.Web.Sectors;

internal static class DefaultPeriod
{
    /// <summary>
    /// The latest quarter with at least half as many statements as the one before: a few early filers are not yet a sector.
    /// </summary>
    public static Quarter Latest(IReadOnlyDictionary<Quarter, int> sizes)
    {
        var periods = sizes.Keys.OrderDescending().ToList();
        return periods.Where((period, i) => i == periods.Count - 1 || 2 * sizes[period] >= sizes[periods[i + 1]]).FirstOrDefault();
    }
}
