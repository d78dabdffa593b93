using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Checks;

/// <summary>Says which statements a quarter's scores rest on: its own, and those that its twelve months and its growth use.</summary>
public static class ScoreBasis
{
    /// <summary>Growth looks back four quarters, and the twelve months to that quarter at most seven more.</summary>
    internal const int Reach = 11;

    /// <summary>
    /// A withdrawn statement counts for the one before it, which stands in its place, and for the year after it, which would have
    /// used it.
    /// </summary>
    /// <param name="scored">A quarter that has a statement.</param>
    public static bool Includes(Ledger ledger, Quarter scored, Quarter period)
    {
        if (ledger[period] is null)
            return scored - period is > 0 and <= 4 || ledger.Before(period)?.Period == scored;
        if (period == scored || period == scored.YearBefore)
            return true;
        if (scored - period is < 0 or > Reach)
            return false;
        return IsInTwelveMonths(ledger, scored, period) || IsInTwelveMonths(ledger, scored.YearBefore, period);
    }

    private static bool IsInTwelveMonths(Ledger ledger, Quarter end, Quarter period)
    {
        if (ledger.ReportedAt(end) is not { } amounts)
            return false;

        var wasRead = false;
        Amounts? Read(Quarter quarter)
        {
            wasRead |= quarter == period;
            return ledger.ReportedAt(quarter);
        }

        foreach (var item in Item.All)
        {
            if (amounts.MonthsOf(item) is 0 or 12)
                continue;

            // A flow whose spans do not add up to a year is scaled up from its own figure, and uses no other statement.
            wasRead = false;
            if (TwelveMonths.Of(item, end, Read) is not null && wasRead)
                return true;
        }

        return false;
    }
}
