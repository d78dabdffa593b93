using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Checks;

/// <summary>Flags negative items, parts above their total, and a likely slip of unit.</summary>
internal static class BalanceFlags
{
    private const decimal UnitSlip = 100;

    /// <summary>Lines are rounded one by one, so parts may pass their total by a little.</summary>
    private const decimal RoundingAllowance = 1.001m;

    private static readonly Item[] NeverNegative =
    [
        NoncurrentAssets, FixedAssets, FixedAssetsGross, LongTermReceivables, Inventories, Receivables, TradeReceivables,
        OverdueReceivables, CurrentInvestments, Cash, ShareCapital, NoncurrentLiabilities, LongTermDebt, NoncurrentProvisions,
        ShortTermDebt, TradePayables, CurrentProvisions, Headcount, MarketCap, Revenue, CashInflows,
    ];

    private static readonly (Item Total, Item[] Parts)[] Totals =
    [
        (NoncurrentAssets, [FixedAssets, LongTermReceivables]),
        (FixedAssetsGross, [FixedAssets]),
        (CurrentAssets, [Inventories, Receivables, CurrentInvestments, Cash]),
        (Receivables, [TradeReceivables]),
        (Receivables, [OverdueReceivables]),
        (NoncurrentLiabilities, [LongTermDebt, NoncurrentProvisions]),
        (CurrentLiabilities, [ShortTermDebt, TradePayables, CurrentProvisions]),
    ];

    public static void Check(Statement statement, Statement? previous, FlagLog log)
    {
        var amounts = statement.Amounts;
        var hasNegative = amounts.HasNegative(NeverNegative);
        foreach (var item in hasNegative ? NeverNegative : [])
        {
            if (amounts[item] is < 0 and var amount && log.Raise(FlagKind.NegativeItem))
            {
                var shown = item.IsMoney ? log.Money(amount) : Show(amount);
                log.Explain(FlagKind.NegativeItem, UserMessage.Of("item-negative", $"{Caption(item)} is negative: {shown}."), item, amount);
            }
        }

        foreach (var (total, parts) in Totals)
        {
            if (hasNegative || MayPass(amounts, total, parts))
                CheckParts(amounts, total, parts, log);
        }

        if (previous is not null)
            CheckUnit(amounts, previous, log);
    }

    private static void CheckUnit(Amounts amounts, Statement previous, FlagLog log)
    {
        var now = amounts[TotalAssets];
        var before = previous.Amounts[TotalAssets];
        var hasJumped = now >= before * UnitSlip || now * UnitSlip <= before;
        if (!hasJumped || !log.Raise(FlagKind.UnitSlip))
            return;

        var message = UserMessage.Of(
            "assets-jumped",
            $"{Caption(TotalAssets)} is {Show(now)}, against {Show(before)} in {previous.Period}. "
            + $"Check the unit of both.");
        log.Explain(FlagKind.UnitSlip, message, TotalAssets, now, before);
    }

    /// <summary>
    /// Spares most statements the decimals. With no part below 0, a sum of doubles is off by far less than the rounding allowance.
    /// </summary>
    private static bool MayPass(Amounts amounts, Item total, Item[] parts)
    {
        var sum = 0.0;
        foreach (var part in parts)
            sum += amounts.NumberOf(part, out _);
        return sum > amounts.NumberOf(total, out _);
    }

    private static void CheckParts(Amounts amounts, Item total, Item[] parts, FlagLog log)
    {
        var sum = amounts.SumOf(parts);
        var whole = TotalOf(amounts, total);

        var isAbove = sum > whole && sum > 0 && sum > whole * RoundingAllowance;
        if (!isAbove || !log.Raise(FlagKind.PartsAboveTotal))
            return;

        var named = MessageArgument.Formula(string.Join(" + ", parts.Where(amounts.Has)));
        var message = UserMessage.Of(
            "parts-above-total",
            $"{Caption(total)} is {log.Money(whole)}, less than {named}, which is {log.Money(sum)}.");
        log.Explain(FlagKind.PartsAboveTotal, message, total, whole, sum);
    }

    private static decimal? TotalOf(Amounts amounts, Item total)
    {
        if (total == NoncurrentAssets)
            return amounts.NoncurrentAssets;
        return total == NoncurrentLiabilities ? amounts.NoncurrentLiabilities : amounts[total];
    }
}
