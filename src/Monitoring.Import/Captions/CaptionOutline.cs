using System.Text.RegularExpressions;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Mappings;

namespace Monitoring.Import.Captions;

/// <summary>Goes down a report, finds the section that each row is in, and from that what the row means.</summary>
internal sealed partial class CaptionOutline
{
    /// <summary>No section of a balance sheet is sought further than this from its total.</summary>
    private const int MaxSectionRows = 100;

    private readonly List<CaptionRow> rows;
    private readonly MappingIndex mapping;

    /// <summary>The section that the last known heading opened, until its total closes it.</summary>
    private ReportSection open;

    /// <summary>Whether an unknown heading has come since, which may have opened another section.</summary>
    private bool isInDoubt;
    private string? heading;
    private int openedAt;
    private bool hasPassedCashFlow;

    private CaptionOutline(List<CaptionRow> rows, MappingIndex mapping)
    {
        this.rows = rows;
        this.mapping = mapping;
    }

    /// <summary>Sets the section and the meaning of each row.</summary>
    public static void Read(List<CaptionRow> rows, string? sheet, MappingIndex mapping)
    {
        var outline = new CaptionOutline(rows, mapping);
        foreach (var row in rows.Where(row => !row.IsHeading))
            row.Meaning = CaptionNames.Find(row.Caption);

        outline.open = outline.FirstSection(sheet);
        for (var index = 0; index < rows.Count; index++)
            outline.Follow(index);
        for (var index = 0; index < rows.Count; index++)
            outline.PlaceParts(index);
        outline.TellRepeatsApart();
        foreach (var row in rows.Where(row => !row.IsHeading))
            Settle(row, mapping);
    }

    /// <summary>Applies the mapping and the section to a row whose usual meaning has been looked up.</summary>
    public static void Settle(CaptionRow row, MappingIndex mapping)
    {
        var mapped = mapping.FindCaption(row.Caption, row.Heading, row.Section.Id());
        var meaning = mapped is null ? row.Meaning ?? SectionCaptions.Find(row.Text, row.Section) : CaptionMeaning.Of(mapped);
        if (mapped?.Under is not null)
            row.Under = mapped.Under;
        if (meaning is { Item.IsMoney: true, Measure: null })
            meaning = meaning with { Measure = row.Measure };

        // A row headed "Net loss" that has negative amounts shows its own signs, and a positive one in it is a profit.
        if (meaning is { Signing: Signing.Negative, Name: not "збиток" } && row.Amounts.Any(amount => amount < 0))
            meaning = meaning with { Signing = Signing.AsWritten };

        row.Meaning = meaning is null || mapped?.Under is not null ? meaning : SectionCaptions.Within(row.Section, meaning);
        row.IsIgnored = meaning is null && mapped is not null;
        row.IsOutOfPlace = meaning is not null && row.Meaning is null;

        // Only an entry for this very section can overrule it, so that is the entry which a correction must make.
        if (row.IsOutOfPlace || row.Section is ReportSection.CashFlow or ReportSection.Ratios)
            row.Under ??= row.Section.Id();
    }

    /// <summary>Whether the parts come to the total in every column, but for rounding.</summary>
    private static bool AddUp(IReadOnlyList<CaptionRow> parts, CaptionRow total)
    {
        var columns = Enumerable.Range(0, total.Amounts.Length).Where(column => total.Amounts[column] is not (null or 0)).Take(3).ToList();
        return columns.Count > 0 && columns.TrueForAll(column =>
        {
            var sum = parts.Where(part => !part.IsHeading).Sum(part => part.Amounts[column] ?? 0);
            return Math.Abs(sum - total.Amounts[column]!.Value) <= Math.Abs(total.Amounts[column]!.Value) * 0.001m;
        });
    }

    private static bool IsProfit(Item? item) => item == Item.OperatingProfit || item == Item.PretaxProfit || item == Item.NetProfit;

    [GeneratedRegex(@"^(?:budget|forecast|plan|бюджет|прогноз|план)(?: (?:fy ?)?[0-9]{2,4})?:?$", RegexOptions.IgnoreCase)]
    private static partial Regex PlanHeading();

    [GeneratedRegex("^(?:за|по)роздiл")]
    private static partial Regex OfTheSection();

    /// <summary>
    /// An export of a cash flow statement has no title, but it has an operating cash flow and neither assets nor revenue.
    /// </summary>
    private ReportSection FirstSection(string? sheet)
    {
        var items = rows.Select(row => row.Meaning?.Item).ToHashSet();
        if (items.Contains(Item.OperatingCashFlow) && !items.Overlaps([Item.TotalAssets, Item.CurrentAssets, Item.Equity, Item.Revenue]))
            return ReportSection.CashFlow;
        return sheet is null ? ReportSection.None : ReportSections.Titled(sheet);
    }

    private void Follow(int index)
    {
        var row = rows[index];
        if (row.IsHeading)
        {
            Open(index);
            return;
        }

        row.Meaning ??= Unnamed(index);
        LeaveSectionFor(mapping.FindCaption(row.Caption, heading) is { } mapped ? CaptionMeaning.Of(mapped) : row.Meaning);
        row.Heading = row.Group ?? heading;
        row.Section = isInDoubt && open.Total() is not null && open != ReportSection.Equity ? ReportSection.BalanceSheet : open;
        if (row.Group is not null && ReportSections.HeadedBy(row.Group) is not ReportSection.None and var named)
            row.Section = named;
        if (row.Meaning is { Name: "bank" } bank && open != ReportSection.CurrentAssets
            && IsHeadedLater(index, ReportSection.CurrentAssets))
            row.Meaning = bank with { IsOutsideCurrentAssets = true };

        if (open.Total() is not null && Closes(row.Meaning))
        {
            open = ReportSection.BalanceSheet;
            heading = null;
        }
    }

    private static bool Closes(CaptionMeaning? meaning) => ReportSections.SummedBy(meaning) != ReportSection.None
        || meaning?.Item == Item.TotalAssets || meaning?.Companion == Companion.TotalLiabilities;

    private bool IsHeadedLater(int index, ReportSection section) =>
        rows.Skip(index).Take(MaxSectionRows).Any(row => row.IsHeading && ReportSections.HeadedBy(row.Caption) == section);

    private void Open(int index)
    {
        var caption = rows[index].Caption;

        // A budget under the actual figures repeats their captions, as ratios do.
        var isPlan = PlanHeading().IsMatch(caption) && rows.Take(index).Any(row => !row.IsHeading);
        var section = isPlan ? ReportSection.Ratios : ReportSections.HeadedBy(caption);
        if (section != ReportSection.None)
        {
            open = section;
            openedAt = index;
            isInDoubt = false;
            heading = caption;
        }
        else if (caption.Length > 0 && CaptionNames.Find(caption) is null)
        {
            open = open == ReportSection.Ratios && openedAt > 0 && !rows[index - 1].IsHeading ? ReportSection.None : open;
            isInDoubt = true;
            heading = caption;
        }
    }

    /// <summary>Statements often follow each other with no title between them.</summary>
    private void LeaveSectionFor(CaptionMeaning? meaning)
    {
        if (meaning is null || open == ReportSection.Ratios)
            return;

        // The receipts of a cash flow are often captioned as sales.
        hasPassedCashFlow |= meaning.Item == Item.OperatingCashFlow;
        var isRevenue = meaning.Item == Item.Revenue && (open != ReportSection.CashFlow || hasPassedCashFlow);
        var isOfBalance = meaning is { Item.IsFlow: false, Companion: Companion.None }
            && (meaning.Precedence != Precedence.Part || meaning.IsMapped)
            && meaning.Item != Item.Headcount && meaning.Item != Item.MarketCap;
        if (isRevenue || (open == ReportSection.BalanceSheet && IsProfit(meaning.Item)))
            open = ReportSection.IncomeStatement;
        else if (open == ReportSection.CashFlow ? Closes(meaning) : open is ReportSection.IncomeStatement && isOfBalance)
            open = ReportSection.BalanceSheet;
    }

    /// <summary>The meaning of a row that only makes sense after those above it: "Total", or "profit" and "loss" under a result.</summary>
    private CaptionMeaning? Unnamed(int index)
    {
        var row = rows[index];
        if (row.Text.Key is "прибуток" or "збиток")
        {
            var result = rows[Math.Max(0, index - 2)..index].LastOrDefault(above => above.Text.Key is not ("прибуток" or "збиток"));
            var item = result is null ? null : CaptionNames.Find(result.Caption.Split(':')[0])?.Item;
            return IsProfit(item) ? ResultLine(item!, row.Text.Key) : null;
        }

        if (row.Caption.Split(':') is [var before, var after] && CaptionText.Of(after).Key is "прибуток" or "збиток")
            return CaptionNames.Find(before)?.Item is var item && IsProfit(item) ? ResultLine(item!, CaptionText.Of(after).Key) : null;
        if (open.Total() is not { } total)
            return null;

        var isTotal = row.Text switch
        {
            { IsTotal: true, Key: var key } when OfTheSection().IsMatch(key) => true,
            { IsTotal: true, Key: "" } when !isInDoubt => true,
            { Key: "" } => index - openedAt <= MaxSectionRows && AddUp(rows[openedAt..index], row),
            _ => false,
        };
        return isTotal ? new(total, Precedence.Whole) : null;
    }

    private static CaptionMeaning ResultLine(Item item, string word) =>
        new(item, Precedence.Part) { Name = word, Signing = word == "збиток" ? Signing.Negative : Signing.AsWritten };

    /// <summary>
    /// Where no heading shows a section, the rows that add up to its total are in it, whether they are above it or below.
    /// </summary>
    private void PlaceParts(int index)
    {
        var total = rows[index];
        var section = ReportSections.SummedBy(total.Meaning);
        if (section == ReportSection.None || total.Section == ReportSection.Ratios)
            return;

        foreach (var part in PartsOf(index, step: -1) ?? PartsOf(index, step: 1) ?? [])
        {
            if (part.Section.Total() is null)
                part.Section = section;
        }
    }

    private List<CaptionRow>? PartsOf(int total, int step)
    {
        var parts = new List<CaptionRow>();
        for (var index = total + step; index >= 0 && index < rows.Count && parts.Count < MaxSectionRows; index += step)
        {
            if (Closes(rows[index].Meaning))
                return null;
            parts.Add(rows[index]);
            if (AddUp(parts, rows[total]))
                return parts;
        }

        return null;
    }

    private void TellRepeatsApart()
    {
        var repeats = rows.Where(row => !row.IsHeading).GroupBy(row => Mapping.KeyOf(row.Caption)).Where(same => same.Count() > 1);
        foreach (var same in repeats)
        {
            var haveOwnSections = same.DistinctBy(row => row.Section).Count() == same.Count();
            foreach (var row in same)
                row.Under = haveOwnSections ? row.Section.Id() ?? row.Heading : row.Heading ?? row.Section.Id();
        }
    }
}
