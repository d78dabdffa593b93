using Monitoring.Analysis;

namespace Monitoring.Web.Sectors;

internal static class DefaultPeriod
{
    /// <summary>
    /// Picks the latest quarter that has at least half as many statements as the one before, because a few early filers do not show how
    /// a sector is doing.
    /// </summary>
    public static Quarter Latest(IReadOnlyDictionary<Quarter, int> sizes)
    {
        var periods = sizes.Keys.OrderDescending().ToList();
        return periods.Where((period, i) => i == periods.Count - 1 || 2 * sizes[period] >= sizes[periods[i + 1]]).FirstOrDefault();
    }
}
