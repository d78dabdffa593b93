using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Checks;

/// <summary>Flags a statement whose comparatives differ from the statement that was filed for their period.</summary>
internal static class ComparativeFlags
{
    /// <summary>A share of the total assets that were filed.</summary>
    private const decimal Allowance = 0.01m;

    /// <summary>Only totals are compared, since details are often moved from one line to another.</summary>
    private static readonly Item[] Compared =
        [TotalAssets, CurrentAssets, Equity, CurrentLiabilities, Revenue, OperatingProfit, NetProfit];

    public static void Check(Statement statement, Ledger ledger, FlagLog log)
    {
        for (var i = 0; i < statement.Comparatives.Count; i++)
        {
            var column = statement.Comparatives[i];
            if (ledger[column.Period] is { } filed)
                Compare(column, filed.Amounts, log);
        }
    }

    private static void Compare(Comparative column, Amounts filed, FlagLog log)
    {
        foreach (var item in Compared)
        {
            if (column.Amounts.MonthsOf(item) != filed.MonthsOf(item) || column.Amounts[item] - filed[item] is not { } gap)
                continue;
            if (!(Math.Abs(gap) > Allowance * filed[TotalAssets]) || !log.Raise(FlagKind.ComparativesDiffer))
                continue;

            var message = UserMessage.Of(
                "comparative-differs",
                $"{Caption(item)} for {column.Period} is {log.Money(column.Amounts[item])} in the comparatives, "
                + $"but {log.Money(filed[item])} was filed.");
            log.Explain(FlagKind.ComparativesDiffer, message, item, column.Amounts[item], filed[item]);
        }
    }
}
