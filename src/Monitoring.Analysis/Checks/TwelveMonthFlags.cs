using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Checks;

/// <summary>Flags a statement that, together with the enterprise's others, gives a year of revenue or costs below 0.</summary>
internal static class TwelveMonthFlags
{
    /// <summary>A twelve-month figure never rests on a statement that is more quarters older than this.</summary>
    private const int Reach = 7;

    private static readonly Item[] Flows = [.. TwelveMonths.NeverNegative, Item.SellingAdminExpenses];

    public static void Check(Statement statement, Ledger ledger, FlagLog log)
    {
        foreach (var flow in Flows)
        {
            if (NegativeYear(flow, statement, ledger) is { } total)
                Raise(flow, statement.Period, total, log);
        }
    }

    /// <summary>Finds the later quarters that a filing for this period puts below 0, so that its sender hears of those too.</summary>
    public static void CheckLater(Quarter period, Ledger before, Ledger after, FlagLog log)
    {
        if (!(before.Latest?.Period > period))
            return;

        foreach (var later in after.Statements.Where(statement => statement.Period - period is > 0 and <= Reach))
        {
            foreach (var flow in Flows)
            {
                if (NegativeYear(flow, later, after) is { } total && NegativeYear(flow, later, before) is null)
                    Raise(flow, later.Period, total, log);
            }
        }
    }

    /// <summary>An annual figure is its own twelve months, and is flagged as a negative item.</summary>
    private static decimal? NegativeYear(Item flow, Statement statement, Ledger ledger)
    {
        if (statement.Amounts.MonthsOf(flow) is 0 or 12)
            return null;
        var total = TwelveMonths.Of(flow, statement.Period, ledger.ReportedAt);
        return total < 0 ? total : null;
    }

    private static void Raise(Item flow, Quarter period, decimal total, FlagLog log)
    {
        if (!log.Raise(FlagKind.NegativeTwelveMonths))
            return;

        var message = UserMessage.Of(
            "twelve-months-negative",
            $"{Caption(flow)} for the twelve months to {period} comes out at {Show(total)}. "
            + $"This statement and the enterprise's others contradict each other.");
        log.Explain(FlagKind.NegativeTwelveMonths, message, flow, total);
    }
}
