using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Figures;

internal static class TwelveMonths
{
    /// <summary>The flows that no true year has below 0.</summary>
    public static Item[] NeverNegative { get; } = [Item.Revenue, Item.CostOfSales, Item.FinanceCosts, Item.Depreciation];

    /// <summary>
    /// A flow over the year to <paramref name="period"/>, or null if the reported spans do not add up to one. Both ends of the year
    /// walk back over reported spans until they meet, which covers year-to-date, single-quarter and mixed reporting alike.
    /// </summary>
    public static decimal? Of(Item item, Quarter period, Func<Quarter, Amounts?> reportedAt)
    {
        var (end, start, total) = (period, period.YearBefore, 0m);
        while (end != start)
        {
            var later = end > start ? end : start;
            if (later <= period - 8 || reportedAt(later) is not { } reported || reported[item] is not { } figure)
                return null;

            var quarters = reported.MonthsOf(item) / 3;
            if (later == end)
                (end, total) = (end - quarters, total + figure);
            else
                (start, total) = (start - quarters, total - figure);
        }

        return total;
    }
}
