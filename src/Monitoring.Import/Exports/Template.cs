using Monitoring.Analysis.Statements;
using Monitoring.Import.Forms;
using Monitoring.Import.Tables;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Monitoring.Import.Exports;

/// <summary>
/// A blank workbook to fill in: a sheet with a column for each item, and a guide with the statutory lines that make it up.
/// </summary>
public static class Template
{
    private static readonly (Field Field, string Caption, string Hint)[] Fields =
    [
        (Field.Enterprise, "Код підприємства", "Required. The enterprise's code, such as its ЄДРПОУ."),
        (Field.Name, "Назва", "Optional."),
        (Field.Sector, "КВЕД", "A KVED or NACE code such as 10.71, or any word. It chooses the peers."),
        (Field.Group, "Група", "Optional."),
        (Field.Tags, "Теги", "Optional; several are parted by semicolons."),
        (Field.Period, "Період", "Required. The quarter at whose end the balance stands, such as 2024Q3."),
        (Field.Months, "Місяців", "The span of revenue and the other flows: 3, 6, 9 or 12."),
        (Field.CashFlowMonths, "Місяців руху коштів", "The span of the three cash flows, if it differs."),
        (Field.Unit, "Одиниця виміру", "1000 if the amounts are in thousands. Empty means 1."),
        (Field.Currency, "Валюта", "Such as UAH. Empty means the usual one."),
    ];

    private static readonly string[] GuideHeader = ["Column", "Caption", "What goes in it", "Statutory lines (|…| without its sign)"];

    public static async Task WriteAsync(Stream output, CancellationToken cancellation)
    {
        await using var book = await Spreadsheet.CreateNewAsync(output, null, cancellation);
        var items = Item.All.ToArray().OrderBy(item => item.IsAdded).ToList();
        var caption = book.AddStyle(new() { Font = { Bold = true }, Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } });

        var form = new WorksheetOptions { FrozenRows = 2, FrozenColumns = 1, DefaultColumnWidth = 24 };
        foreach (var (index, _) in Fields.Index().Where(field => field.Item.Field is Field.Enterprise or Field.Sector or Field.Period))
            form.Column(index + 1).DefaultStyle = SheetWriter.Text();
        await book.StartWorksheetAsync("Statements", form, cancellation);
        await AddAsync([.. Fields.Select(field => field.Caption), .. items.Select(ColumnNames.UkrainianCaption)], caption);
        await AddAsync([.. Fields.Select(field => ColumnNames.IdOf(field.Field)), .. items.Select(item => item.Id)]);

        await book.StartWorksheetAsync("Guide", new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = 48 }, cancellation);
        await AddAsync(GuideHeader, caption);
        foreach (var (field, name, hint) in Fields)
            await AddAsync([ColumnNames.IdOf(field), name, hint]);
        foreach (var item in items)
        {
            var hint = $"{(item.IsRequired ? "Required. " : "")}{item.Name}, {(item.IsFlow ? "over the span" : "at the period's end")}.";
            await AddAsync([item.Id, ColumnNames.UkrainianCaption(item), hint, LinesOf(item)]);
        }

        await book.FinishAsync(cancellation);

        ValueTask AddAsync(string[] cells, StyleId? style = null) => book.AddHeaderRowAsync(cells, style, cancellation);
    }

    /// <summary>Whether a sheet that starts with this row is the guide, which comes back with every filled template.</summary>
    internal static bool IsGuide(string[] row) => row.AsSpan().StartsWith(GuideHeader);

    private static string LinesOf(Item item) =>
        Lines.Balance.Concat(Lines.Income).Concat(Lines.DirectCashFlow).FirstOrDefault(formula => formula.Item == item) is { } found
            ? "р. " + string.Concat(found.Terms.Select(
                (term, place) =>
                    (term.IsSubtracted ? " − " : place > 0 ? " + " : "") + (term.IsMagnitude ? $"|{term.Line}|" : $"{term.Line}")))
            : "";
}
