using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>The money of all the enterprises that the filters admit, and of those at each level of the chosen method.</summary>
/// <param name="Dormant">How many had no revenue.</param>
/// <param name="Silent">How many have long filed nothing.</param>
public sealed record PortfolioMoney(
    MoneyTotals All, MoneyTotals Crisis, MoneyTotals Watch, MoneyTotals Ok, MoneyTotals Ungraded, int Dormant, int Silent)
{
    public MoneyTotals Of(Level? level) => level switch
    {
        Level.Crisis => Crisis,
        Level.Watch => Watch,
        Level.Ok => Ok,
        _ => Ungraded,
    };

    internal static PortfolioMoney Sum(List<PortfolioEntry> entries)
    {
        var byLevel = entries.ToLookup(entry => entry.Now.Grade?.Level, entry => entry.Row);
        return new PortfolioMoney(
            All: MoneyTotals.OfRows(entries.Select(entry => entry.Row)),
            Crisis: MoneyTotals.OfRows(byLevel[Level.Crisis]),
            Watch: MoneyTotals.OfRows(byLevel[Level.Watch]),
            Ok: MoneyTotals.OfRows(byLevel[Level.Ok]),
            Ungraded: MoneyTotals.OfRows(byLevel[null]),
            Dormant: entries.Count(entry => entry.Row.RiskFigures.IsDormant),
            Silent: entries.Count(entry => entry.IsSilent));
    }
}
