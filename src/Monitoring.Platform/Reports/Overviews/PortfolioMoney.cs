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
}
