using Monitoring.Analysis.Messages;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Statements;

/// <summary>Refuses a balance sheet if either side does not add up to total assets.</summary>
internal static class BalanceCheck
{
    private const decimal Tolerance = 0.005m;

    private static readonly Item[] Assets = [NoncurrentAssets, CurrentAssets];
    private static readonly Item[] Sources = [Equity, NoncurrentLiabilities, CurrentLiabilities];

    /// <param name="amounts">They hold every required item.</param>
    /// <param name="unit">See <see cref="Filing.Unit"/>.</param>
    public static void Collect(Amounts amounts, decimal unit, List<Finding> findings)
    {
        if (Check(amounts, Assets, NoncurrentAssets, unit) is { } assets)
            findings.Add(assets);
        if (Check(amounts, Sources, NoncurrentLiabilities, unit) is { } sources)
            findings.Add(sources);
    }

    /// <param name="optional">The part that takes up any shortfall when it is not given. The API knows the side by it.</param>
    private static Finding? Check(Amounts amounts, Item[] parts, Item optional, decimal unit)
    {
        var total = amounts[TotalAssets].GetValueOrDefault();
        var sum = amounts.SumOf(parts);

        var gap = amounts.Has(optional) ? Math.Abs(sum - total) : sum - total;
        return gap <= Tolerance * total ? null : Refuse(amounts, Array.FindAll(parts, amounts.Has), optional, unit);
    }

    /// <summary>Nothing shows which of the amounts is wrong, so all are named.</summary>
    private static Finding Refuse(Amounts amounts, Item[] given, Item optional, decimal unit)
    {
        var total = amounts[TotalAssets].GetValueOrDefault();
        var sum = given.Sum(part => amounts[part].GetValueOrDefault());
        var terms = given.Select(part => UserMessage.Of("item-with-amount", $"{Caption(part)} is {Show(amounts[part], unit)}"));
        var message = UserMessage.Of(
            "balance-sides-differ",
            $"The balance is off by {Show(Math.Abs(sum - total), unit)}, more than 0.5% of total assets: "
            + $"{Caption(TotalAssets)} is {Show(total, unit)}, but its parts come to {Show(sum, unit)}. "
            + $"Check the total and each part: {MessageArgument.List(terms)}.");
        return new(Severity.Refused, "unbalanced", message, optional.Id, Plain(amounts[optional])) { Suspects = [TotalAssets, .. given] };
    }
}
