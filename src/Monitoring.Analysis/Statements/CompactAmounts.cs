using System.Globalization;

namespace Monitoring.Analysis.Statements;

/// <summary>
/// The form in which imports store amounts, a quarter as long as <see cref="AmountsText"/>: <c>~900k,,12.5,…,40k/6</c>. Each item has a
/// fixed place between the commas, and is left empty if not given. A <c>k</c> stands for three zeros. A flow names its months only if they
/// differ from those of the flow before it, or from 12 for the first. Items without a place follow in the named form, after a space.
/// </summary>
internal static class CompactAmounts
{
    public const char Mark = '~';

    /// <summary>Room for a sign, 29 digits, a point, a span and a comma.</summary>
    private const int LongestValue = 36;

    /// <summary>Stored events rest on this order. Never change it, and add nothing, since older nodes could not name a new place.</summary>
    private static readonly Item[] Places =
    [
        Item.TotalAssets, Item.NoncurrentAssets, Item.FixedAssets, Item.FixedAssetsGross, Item.LongTermReceivables, Item.CurrentAssets,
        Item.Inventories, Item.Receivables, Item.TradeReceivables, Item.OverdueReceivables, Item.CurrentInvestments, Item.Cash,
        Item.Equity, Item.ShareCapital, Item.RetainedEarnings, Item.NoncurrentLiabilities, Item.LongTermDebt, Item.NoncurrentProvisions,
        Item.CurrentLiabilities, Item.ShortTermDebt, Item.TradePayables, Item.CurrentProvisions, Item.Headcount, Item.MarketCap,
        Item.Revenue, Item.CostOfSales, Item.SellingAdminExpenses, Item.OperatingProfit, Item.InvestmentResult, Item.FinanceIncome,
        Item.FinanceCosts, Item.PretaxProfit, Item.NetProfit, Item.Depreciation, Item.OperatingCashFlow, Item.CashInflows,
        Item.CashOutflows, Item.AssetsForSale, Item.BillsIssued, Item.LiabilitiesForSale, Item.PensionFundAssets, Item.OtherAssets,
        Item.OtherCurrentBalance, Item.InsuranceClaims, Item.GrossResultGap, Item.OtherIncome, Item.OtherExpenses, Item.MicroOtherResult,
    ];

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static string Write(Amounts amounts)
    {
        Span<char> text = stackalloc char[Places.Length * LongestValue];
        var end = 0;
        var months = 12;
        var written = 0;
        foreach (var item in Places)
        {
            text[end] = end == 0 ? Mark : ',';
            end++;
            if (amounts[item] is not { } value)
                continue;

            written++;
            end += Write(value, text[end..]);
            if (!item.IsFlow || amounts.MonthsOf(item) == months)
                continue;

            months = amounts.MonthsOf(item);
            text[end++] = '/';
            end += Write(months, text[end..]);
        }

        var placed = text[..end].TrimEnd(',');
        if (written == amounts.Count && amounts.UnknownEntries is null)
            return new string(placed);
        return $"{placed} {amounts.Replacing(Places.Contains, Amounts.Empty)}";
    }

    /// <param name="text">From the mark up to the first space.</param>
    /// <exception cref="FormatException">It is malformed.</exception>
    public static void ReadInto(AmountsBuilder builder, ReadOnlySpan<char> text)
    {
        var months = 12;
        var start = 1;
        foreach (var item in Places)
        {
            var end = start;
            while (end < text.Length && text[end] != ',')
                end++;
            if (end > start)
                months = ReadEntry(builder, item, text[start..end], months);

            start = end + 1;
            if (start > text.Length)
                return;
        }
        throw new FormatException("The amounts have more places than there are items.");
    }

    /// <returns>The months of a flow that follows it.</returns>
    private static int ReadEntry(AmountsBuilder builder, Item item, ReadOnlySpan<char> entry, int months)
    {
        if (item.IsFlow && entry.IndexOf('/') is >= 0 and var slash)
        {
            if (!int.TryParse(entry[(slash + 1)..], Invariant, out months) || !AmountsBuilder.IsSpan(months))
                throw new FormatException($"The amount of {item.Id} needs a span of 3, 6, 9 or 12 months.");
            entry = entry[..slash];
        }

        var value = entry is [.. var thousands, 'k'] ? ReadThousands(thousands) : AmountsText.ReadAmount(entry);
        builder.Set(item, value ?? throw new FormatException($"The amount of {item.Id} is no number, or too large."), months);
        return months;
    }

    private static decimal? ReadThousands(ReadOnlySpan<char> digits)
    {
        const long Most = (long)(AmountsBuilder.Limit / 1_000);
        var isNumber = long.TryParse(digits, NumberStyles.AllowLeadingSign, Invariant, out var thousands);
        return isNumber && thousands is >= -Most and <= Most ? thousands * 1_000m : null;
    }

    private static int Write(decimal value, Span<char> text)
    {
        var length = AmountsText.Write(value, text);
        if (text[..length] is not [.., '0', '0', '0'] || value.Scale > 0)
            return length;

        text[length - 3] = 'k';
        return length - 2;
    }
}
