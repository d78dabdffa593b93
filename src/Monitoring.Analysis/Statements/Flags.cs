using Monitoring.Analysis.Messages;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Statements;

/// <summary>What looks wrong in a statement that is still taken.</summary>
internal static class Flags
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

    /// <param name="replaced">The statement that this one restates, if any.</param>
    /// <param name="unit">See <see cref="Filing.Unit"/>.</param>
    public static void Collect(Statement statement, Statement? previous, Statement? replaced, decimal unit, List<Finding> findings)
    {
        decimal UnitOf(Item item) => item.IsMoney ? unit : 1;

        var amounts = statement.Amounts;
        foreach (var item in NeverNegative)
        {
            if (amounts[item] is < 0 and var amount)
                findings.Add(Flag(
                    "negative-item",
                    UserMessage.Of("item-negative", $"{Caption(item)} is negative: {Show(amount, UnitOf(item))}."),
                    item, amount));
        }

        foreach (var (total, parts) in Totals)
            CheckParts(amounts, total, parts, unit, findings);

        var (now, before) = (amounts[TotalAssets], previous?.Amounts[TotalAssets]);
        if (now >= before * UnitSlip || now * UnitSlip <= before)
        {
            var message = UserMessage.Of(
                "assets-jumped",
                $"{Caption(TotalAssets)} is {Show(now)}, against {Show(before)} in {previous!.Period}. "
                + $"Check the unit of both.");
            findings.Add(Flag("unit-slip", message, TotalAssets, now));
        }

        if (previous is not null)
            CheckYearToDate(statement, previous, unit, findings);
        if (replaced is not null
            && All.ToArray().Where(item => replaced.Amounts.Has(item) && !amounts.Has(item)).ToList() is [var first, ..] lost)
        {
            var message = UserMessage.Of(
                "items-dropped",
                $"The statement that this replaces gave {lost}, and this one does not. Check the column names.");
            findings.Add(Flag("items-dropped", message, first, replaced.Amounts[first]));
        }
    }

    private static void CheckYearToDate(Statement statement, Statement previous, decimal unit, List<Finding> findings)
    {
        var (now, before) = (statement.Amounts, previous.Amounts);
        if (!(now[Revenue] < before[Revenue])
            || now.MonthsOf(Revenue) - before.MonthsOf(Revenue) != 3 * (statement.Period - previous.Period))
            return;
        var message = UserMessage.Of(
            "year-to-date-fell",
            $"{Caption(Revenue)} for {now.MonthsOf(Revenue)} months is {Show(now[Revenue], unit)}, less than "
            + $"{Show(before[Revenue], unit)} for their first {before.MonthsOf(Revenue)}. "
            + $"Check whether the flows are for single quarters.");
        findings.Add(Flag("falling-total", message, Revenue, now[Revenue]));
    }

    private static void CheckParts(Amounts amounts, Item total, Item[] parts, decimal unit, List<Finding> findings)
    {
        var whole = total == NoncurrentAssets ? amounts.NoncurrentAssets
            : total == NoncurrentLiabilities ? amounts.NoncurrentLiabilities
            : amounts[total];
        var sum = 0m;
        foreach (var part in parts)
            sum += amounts[part] ?? 0;
        if (sum > 0 && sum > whole * RoundingAllowance)
        {
            var named = MessageArgument.Formula(string.Join(" + ", parts.Where(amounts.Has)));
            findings.Add(Flag(
                "parts-above-total",
                UserMessage.Of(
                    "parts-above-total",
                    $"{Caption(total)} is {Show(whole, unit)}, less than {named}, which is {Show(sum, unit)}."),
                total, whole));
        }
    }

    private static Finding Flag(string code, UserMessage message, Item item, decimal? value) =>
        new(Severity.Flagged, code, message, item.Id, Plain(value));
}
