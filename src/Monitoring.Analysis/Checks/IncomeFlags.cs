using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Checks;

/// <summary>
/// Flags an income statement whose parts contradict its totals. Other income and tax are not among the items, so each step leaves
/// room for them. The allowances are shares of total assets, and docs/flags.md gives their effect on real filings.
/// </summary>
internal static class IncomeFlags
{
    private const decimal Rounding = 0.001m;

    /// <summary>Those with no revenue at all, such as charities and parent companies, live on other income.</summary>
    private const decimal WithoutRevenue = 0.1m;

    private const decimal OtherOperatingIncome = 0.2m;

    /// <summary>Other operating income must also be over this share of revenue, or a trader with few assets would be flagged.</summary>
    private const decimal ShareOfRevenue = 0.1m;

    private const decimal OtherResults = 0.1m;

    private const decimal TaxCredit = 0.05m;

    /// <summary>For a step over lines that the statement does not give.</summary>
    private const decimal MissingLines = 0.25m;

    public static void Check(Amounts amounts, FlagLog log)
    {
        if (amounts[TotalAssets] is not { } assets)
            return;

        var revenueAllowance = amounts[Revenue] > 0 ? Rounding : WithoutRevenue;
        if (!CheckNotAbove(amounts, OperatingProfit, Revenue, revenueAllowance, log))
            CheckOperatingProfit(amounts, assets, log);
        CheckPretaxProfit(amounts, assets, log);

        if (amounts.Has(PretaxProfit))
            CheckNotAbove(amounts, NetProfit, PretaxProfit, TaxCredit, log);
        else
            CheckNotAbove(amounts, NetProfit, amounts.Has(OperatingProfit) ? OperatingProfit : Revenue, MissingLines, log);
    }

    /// <returns>Whether the profit is above the line that it comes from.</returns>
    private static bool CheckNotAbove(Amounts amounts, Item profit, Item source, decimal allowance, FlagLog log)
    {
        if (amounts[profit] is not { } total || Beside(amounts, profit, source) is not { } line)
            return false;
        var excess = total - Math.Max(line, 0);
        if (excess <= 0 || excess <= allowance * amounts[TotalAssets])
            return false;

        if (log.Raise(FlagKind.IncomeMismatch))
        {
            var message = UserMessage.Of(
                "profit-above-source",
                $"{Caption(profit)} is {log.Money(total)}, more than {Caption(source)}, which is {log.Money(line)}.");
            log.Explain(FlagKind.IncomeMismatch, message, profit, total, line);
        }

        return true;
    }

    private static void CheckOperatingProfit(Amounts amounts, decimal assets, FlagLog log)
    {
        var revenue = Beside(amounts, OperatingProfit, Revenue);
        var costOfSales = Beside(amounts, OperatingProfit, CostOfSales);
        var expenses = Beside(amounts, OperatingProfit, SellingAdminExpenses);
        if (amounts[OperatingProfit] is not { } total || revenue - (costOfSales ?? 0) - (expenses ?? 0) is not { } left || total <= left)
            return;

        // Grants often cover a loss on sales. So only the profit that stands above 0 counts against the assets.
        if (total - left > ShareOfRevenue * revenue && total - Math.Max(left, 0) > OtherOperatingIncome * assets)
            RaiseMismatch(amounts, OperatingProfit, left, log);
    }

    private static void CheckPretaxProfit(Amounts amounts, decimal assets, FlagLog log)
    {
        var investments = Beside(amounts, PretaxProfit, InvestmentResult);
        var income = Beside(amounts, PretaxProfit, FinanceIncome);
        var costs = Beside(amounts, PretaxProfit, FinanceCosts);
        var sum = Beside(amounts, PretaxProfit, OperatingProfit) + (investments ?? 0) + (income ?? 0) - (costs ?? 0);
        if (amounts[PretaxProfit] - sum is not { } gap || gap == 0)
            return;

        var isComplete = investments is not null && costs is not null;
        var contradicts = isComplete ? Math.Abs(gap) > OtherResults * assets : gap > MissingLines * assets;
        if (contradicts)
            RaiseMismatch(amounts, PretaxProfit, sum, log);
    }

    private static void RaiseMismatch(Amounts amounts, Item total, decimal? sum, FlagLog log)
    {
        if (!log.Raise(FlagKind.IncomeMismatch))
            return;

        var message = UserMessage.Of(
            "profit-unlike-lines",
            $"{Caption(total)} is {log.Money(amounts[total])}, but the income and costs above it come to {log.Money(sum)}.");
        log.Explain(FlagKind.IncomeMismatch, message, total, amounts[total], sum);
    }

    /// <summary>The part, if it is given for the same span as the total.</summary>
    private static decimal? Beside(Amounts amounts, Item total, Item part) =>
        amounts.MonthsOf(part) == amounts.MonthsOf(total) ? amounts[part] : null;
}
