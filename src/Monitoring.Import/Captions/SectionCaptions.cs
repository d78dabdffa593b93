using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Import.Captions;

/// <summary>
/// How a section changes what a caption means: "Borrowings" may be due this year or later, and "Inventories" may be their change.
/// </summary>
internal static class SectionCaptions
{
    private static readonly HashSet<string> Debt = KeysOf(
        "borrowings|loans|bank loans|loans and borrowings|interest-bearing loans and borrowings|bank borrowings|debt|term debt|bonds|"
        + "notes payable|loans payable|кредити|позики|кредити та позики|кредити банків|банківські кредити|облігації");

    private static readonly HashSet<string> Provisions = KeysOf("provisions|deferred income|забезпечення|доходи майбутніх періодів");

    private static readonly HashSet<string> Investments =
        KeysOf("investments|financial investments|marketable securities|фінансові інвестиції");

    /// <summary>The meaning of a caption that has none outside a section of the balance sheet.</summary>
    public static CaptionMeaning? Find(CaptionText text, ReportSection section)
    {
        var item = section switch
        {
            ReportSection.CurrentLiabilities when Debt.Contains(text.Key) => ShortTermDebt,
            ReportSection.NoncurrentLiabilities when Debt.Contains(text.Key) => LongTermDebt,
            ReportSection.CurrentLiabilities when Provisions.Contains(text.Key) => CurrentProvisions,
            ReportSection.NoncurrentLiabilities when Provisions.Contains(text.Key) => NoncurrentProvisions,
            ReportSection.CurrentAssets when Investments.Contains(text.Key) => CurrentInvestments,
            _ => null,
        };
        return item is null ? null : new(item, Precedence.Part) { Name = text.Key, IsSubtotal = text.IsTotal };
    }

    /// <returns>Null if the caption is not to be read there.</returns>
    public static CaptionMeaning? Within(ReportSection section, CaptionMeaning meaning)
    {
        var item = meaning.Item;
        if (item == Headcount || item == MarketCap)
            return section == ReportSection.Ratios && item == Headcount ? null : meaning;
        return section switch
        {
            ReportSection.Ratios => null,

            // The income statement often has only the part of depreciation that is not in the cost of sales.
            ReportSection.CashFlow when item == Depreciation && meaning.Precedence <= Precedence.Whole =>
                meaning with { Precedence = Precedence.Total },
            ReportSection.CashFlow => item.IsCashFlow || item == Depreciation ? meaning : null,
            _ when meaning.IsMapped => meaning,

            // "Raw materials" are a cost there, and "Goods" a kind of sales.
            ReportSection.IncomeStatement when !item.IsFlow => null,
            ReportSection.BalanceSheet when item == Depreciation => null,
            ReportSection.Equity when item == NetProfit => null,
            ReportSection.NoncurrentAssets when item == Receivables || item == TradeReceivables => AsPartOf(LongTermReceivables, meaning),
            ReportSection.NoncurrentAssets when item == Inventories || item == Cash || item == Depreciation => null,
            ReportSection.NoncurrentLiabilities when item == TradePayables || item == ShortTermDebt => null,
            ReportSection.CurrentLiabilities when item == LongTermDebt => AsPartOf(ShortTermDebt, meaning),
            _ => meaning,
        };
    }

    private static CaptionMeaning AsPartOf(Item item, CaptionMeaning meaning) => meaning with { Item = item, Precedence = Precedence.Part };

    private static HashSet<string> KeysOf(string names) => [.. names.Split('|').Select(name => CaptionText.Of(name).Key)];
}
