using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Checks;

/// <summary>Flags revenue or a cost that is less for the year to date than it was for the first months of that year.</summary>
internal static class YearToDateFlags
{
    /// <summary>Reversals and reclassifications lower a cost a little, so its fall must be over this share of total assets.</summary>
    private const decimal CostAllowance = 0.01m;

    private static readonly Item[] Flows = [Revenue, CostOfSales, SellingAdminExpenses, FinanceCosts, Depreciation];

    public static void Check(Statement statement, Ledger ledger, FlagLog log)
    {
        // No span reaches back to a statement that is a year old, and most enterprises file once a year.
        if (!(ledger.Before(statement.Period)?.Period > statement.Period.YearBefore))
            return;

        var amounts = statement.Amounts;
        foreach (var flow in Flows)
        {
            if (EarlierPart.Of(flow, statement, ledger) is not { } part)
                continue;
            var allowance = flow == Revenue ? 0 : CostAllowance * amounts[TotalAssets];
            if (!(part.Amount - amounts[flow] > allowance) || !log.Raise(FlagKind.FallingTotal))
                continue;

            var message = UserMessage.Of(
                "year-to-date-fell",
                $"{Caption(flow)} for {amounts.MonthsOf(flow)} months is {log.Money(amounts[flow])}, less than "
                + $"{log.Money(part.Amount)} for their first {part.Months}. "
                + $"Check whether the flows are for single quarters.");
            log.Explain(FlagKind.FallingTotal, message, flow, amounts[flow], part.Amount);
        }
    }
}
