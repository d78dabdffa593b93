using Monitoring.Analysis.Statements;
using Monitoring.Import.Mappings;
using Monitoring.Import.Previews;
using Monitoring.Web.Text;

namespace Monitoring.Web.Imports.Mappings;

/// <summary>Words a preview and a mapping's entries.</summary>
public static class MappingText
{
    public static string Of(SheetLayout layout) => layout switch
    {
        SheetLayout.Table => T("A row for each statement"),
        SheetLayout.LongTable => T("A row for each amount"),
        SheetLayout.ItemsDown => T("Items down the rows"),
        _ => T("A statutory form"),
    };

    /// <param name="id">An item's, or one of <see cref="MappedCaption.Labels"/>.</param>
    public static string NameOf(string id) => id switch
    {
        _ when Item.Find(id) is not null => Names.Of(id),
        "enterprise" => T("Enterprise's code"),
        "name" => T("Name"),
        "sector" => T("Sector"),
        "period" or "year" or "quarter" => T("Period"),
        "months" or "cash_flow_months" => T("Flows cover"),
        "unit" => T("Amounts are in"),
        "currency" => T("Currency"),
        "group" => T("Group"),
        _ => T("Tags"),
    };

    public static string Of(CaptionPreview caption) => caption switch
    {
        { Use: CaptionUse.Unknown } => T("Not known"),
        { Use: CaptionUse.Ignored } => T("Not used"),
        { Use: CaptionUse.Checked } => T("Used only to complete a total"),
        { Item: null } => T("Read"),
        { Use: CaptionUse.Outranked } => T("Not added: another row gives “{0}”", NameOf(caption.Item)),
        _ => Signed(caption.Item, caption.Subtract),
    };

    public static string Of(ColumnPreview column)
    {
        if (column.Use == ColumnUse.Unknown)
            return T("Not understood");
        if (column.Use == ColumnUse.Skipped)
            return T("Not used");

        string?[] facts =
        [
            column.Use == ColumnUse.Comparative ? T("Comparatives") : null,
            column.Enterprise,
            column.Period is { } period ? Show.Period(period) : null,
            column.Months is { } months ? T("{0} months", months) : null,
            column.Unit is { } unit and not 1 ? $"×\u00A0{Show.Amount(unit)}" : null,
            column.Currency,
        ];
        return facts.Any(fact => fact is not null) ? string.Join(" · ", facts.OfType<string>()) : T("Read");
    }

    public static string Of(MappedCaption entry) => entry.Item is null ? T("Not used") : Signed(entry.Item, entry.Subtract);

    public static string Of(MappedHeading entry)
    {
        var period = entry.Period switch
        {
            MappedHeading.Current => T("The report's own period"),
            MappedHeading.Previous => T("A year before it"),
            var written => written,
        };
        return entry.Skip ? T("Not used") : string.Join(" · ", new[] { entry.Enterprise, period }.OfType<string>());
    }

    /// <summary>A section by its name, and a heading as it is written.</summary>
    public static string Place(string under) => under switch
    {
        "balance_sheet" => T("Balance sheet"),
        "income_statement" => T("Income statement"),
        "cash_flow" => T("Cash flow statement"),
        "ratios" => T("Ratios"),
        _ => Item.Find(under) is null ? under : Names.Of(under),
    };

    public static IEnumerable<string> Lines(Mapping mapping) => mapping.Captions.Select(entry => $"{entry.Caption} → {Of(entry)}")
        .Concat(mapping.Headings.Select(entry => $"{entry.Heading} → {Of(entry)}"));

    private static string Signed(string id, bool isSubtracted) => isSubtracted ? T("{0}, subtracted", NameOf(id)) : NameOf(id);
}
