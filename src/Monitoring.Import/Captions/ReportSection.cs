using System.Text.Json;
using System.Text.RegularExpressions;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Captions;

/// <summary>The part of a report that a row is in. A mapping names these in snake case.</summary>
internal enum ReportSection
{
    None,
    BalanceSheet,
    NoncurrentAssets,
    CurrentAssets,
    Equity,
    NoncurrentLiabilities,
    CurrentLiabilities,
    IncomeStatement,
    CashFlow,

    /// <summary>Margins, growth rates and the like, whose rows repeat the captions of items.</summary>
    Ratios,
}

internal static partial class ReportSections
{
    private static readonly (ReportSection Section, Item Total)[] Totals =
    [
        (ReportSection.NoncurrentAssets, Item.NoncurrentAssets),
        (ReportSection.CurrentAssets, Item.CurrentAssets),
        (ReportSection.Equity, Item.Equity),
        (ReportSection.NoncurrentLiabilities, Item.NoncurrentLiabilities),
        (ReportSection.CurrentLiabilities, Item.CurrentLiabilities),
    ];

    public static string? Id(this ReportSection section) =>
        section == ReportSection.None ? null : JsonNamingPolicy.SnakeCaseLower.ConvertName(section.ToString());

    /// <summary>The item that a section of the balance sheet adds up to.</summary>
    public static Item? Total(this ReportSection section) => Array.Find(Totals, entry => entry.Section == section).Total;

    public static ReportSection SummedBy(CaptionMeaning? meaning) => meaning is { Companion: Companion.None }
        ? Array.Find(Totals, entry => entry.Total == meaning.Item).Section
        : ReportSection.None;

    /// <summary>The section that a row without amounts opens.</summary>
    public static ReportSection HeadedBy(string heading)
    {
        var meaning = CaptionNames.Find(heading);
        if (SummedBy(meaning) is not ReportSection.None and var section)
            return section;
        if (meaning?.Item == Item.TotalAssets || meaning?.Companion == Companion.TotalLiabilities)
            return ReportSection.BalanceSheet;
        return CaptionText.Of(heading).Key switch
        {
            "fixedassets" => ReportSection.NoncurrentAssets,
            "капiтал" => ReportSection.Equity,
            "актив" or "пасив" => ReportSection.BalanceSheet,
            _ => Titled(heading),
        };
    }

    /// <summary>The statement that a title or a sheet's name announces. One that names several announces none.</summary>
    public static ReportSection Titled(string title)
    {
        if (title.Length > 200)
            return ReportSection.None;
        if (SharesTitle().IsMatch(title))
            return ReportSection.Ratios;
        return (BalanceTitle().IsMatch(title), IncomeTitle().IsMatch(title), CashFlowTitle().IsMatch(title)) switch
        {
            (true, false, false) => ReportSection.BalanceSheet,
            (false, true, false) => ReportSection.IncomeStatement,
            (false, false, true) => ReportSection.CashFlow,
            (false, false, false) when RatiosTitle().IsMatch(title) => ReportSection.Ratios,
            _ => ReportSection.None,
        };
    }

    [GeneratedRegex(@"balance[\s_-]*sheet|financial\s+position|^bs$|^balance$|\bбаланс\b|ф[іi]нансовий\s+стан", RegexOptions.IgnoreCase)]
    private static partial Regex BalanceTitle();

    [GeneratedRegex(
        @"income[\s_-]*statement|statements?\s+of\s+(?:comprehensive\s+)?(?:income|operations|earnings)|profit\s+(?:and|or|"
        + @"&)\s+loss(?!\s+account)"
        + @"|\bp\s?[&n]\s?l\b|^(?:is|pl|income)$|ф[іi]нансов[іi]\s+результати|прибутки\s+(?:та|[іi])\s+збитки|сукупний\s+дох[іi]д",
        RegexOptions.IgnoreCase)]
    private static partial Regex IncomeTitle();

    [GeneratedRegex(
        @"(?<!free\s)cash[\s_-]*flows?(?!s?\s+hedg)|^cf$|^operating\s+activities|changes?\s+in\s+(?:working\s+capital|operating\s+assets)"
        + @"|рух\w*\s+(?:грошових\s+)?кошт[іi]в|грошов\w+\s+пот[іiо]к|зм[іi]ни\s+(?:в|у)\s+(?:оборотному|робочому)",
        RegexOptions.IgnoreCase)]
    private static partial Regex CashFlowTitle();

    [GeneratedRegex(
        @"\b(?:ratios|margins|коеф[іi]ц[іi][єе]нти|темпи?\s+(?:при)?росту)\b|(?:growth(?:\s+rates?)?|"
        + @"(?<![0-9] )\bdays|\b[ув]\s+днях|\bоборотн[іi]сть(?:,?\s+дн\w+)?|(?<!except.*)per\s+share(?:\s+data)?)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex RatiosTitle();

    [GeneratedRegex(
        @"%\s*(?:of|до|від)\b|[(,]\s*%\)?$|percent(?:age)?\s+of|common[\s-]size|вертикальний\s+аналіз", RegexOptions.IgnoreCase)]
    private static partial Regex SharesTitle();
}
