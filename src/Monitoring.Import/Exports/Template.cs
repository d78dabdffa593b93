using Monitoring.Analysis.Statements;
using Monitoring.Import.Forms;
using Monitoring.Import.Tables;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Monitoring.Import.Exports;

/// <summary>
/// A blank workbook to fill in: a sheet with a column for each item, and a guide with the statutory lines that make it up.
/// The guide is in English and in Ukrainian.
/// </summary>
public static class Template
{
    private static readonly (Field Field, string Caption, string Hint, string UkrainianHint)[] Fields =
    [
        (Field.Enterprise, "Код підприємства",
            "Required. The enterprise's code, such as its ЄДРПОУ.", "Обов’язково. Код підприємства, наприклад за ЄДРПОУ."),
        (Field.Name, "Назва", "Optional.", "Необов’язково."),
        (Field.Sector, "КВЕД",
            "A KVED or NACE code such as 10.71, or any word. It chooses the peers.",
            "Код КВЕД чи NACE, наприклад 10.71, або будь-яке слово. Від нього залежить, з ким порівнюють підприємство."),
        (Field.Group, "Група", "Optional.", "Необов’язково."),
        (Field.Tags, "Теги", "Optional; several are parted by semicolons.", "Необов’язково; кілька тегів розділяйте крапкою з комою."),
        (Field.Period, "Період",
            "Required. The quarter at whose end the balance stands, such as 2024Q3.",
            "Обов’язково. Квартал, на кінець якого складено баланс, наприклад 2024Q3."),
        (Field.Months, "Місяців",
            "The span of revenue and the other flows: 3, 6, 9 or 12.", "За скільки місяців подано дохід та інші потоки: 3, 6, 9 або 12."),
        (Field.CashFlowMonths, "Місяців руху коштів",
            "The span of the three cash flows, if it differs.", "За скільки місяців подано три статті руху коштів, якщо за інший час."),
        (Field.Unit, "Одиниця виміру",
            "1000 if the amounts are in thousands. Empty means 1.", "1000, якщо суми в тисячах. Порожня клітинка означає 1."),
        (Field.Currency, "Валюта", "Such as UAH. Empty means the usual one.", "Наприклад, UAH. Порожня клітинка означає звичайну валюту."),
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

        var wrapped = book.AddStyle(new() { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } });
        await book.StartWorksheetAsync("Guide", new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = 40 }, cancellation);
        await AddAsync([.. GuideHeader, "Що вносити (|…| у рядках звітності означає суму без знака)"], caption);
        foreach (var (field, name, hint, ukrainianHint) in Fields)
            await AddAsync([ColumnNames.IdOf(field), name, hint, "", ukrainianHint], wrapped);
        foreach (var item in items)
        {
            var hint = $"{(item.IsRequired ? "Required. " : "")}{item.Name}, {(item.IsFlow ? "over the span" : "at the period's end")}.";
            await AddAsync([item.Id, ColumnNames.UkrainianCaption(item), hint, LinesOf(item), UkrainianHintOf(item)], wrapped);
        }

        await book.FinishAsync(cancellation);

        ValueTask AddAsync(string[] cells, StyleId? style = null) => book.AddHeaderRowAsync(cells, style, cancellation);
    }

    /// <summary>Whether a sheet that starts with this row is the guide, which comes back with every filled template.</summary>
    internal static bool IsGuide(string[] row) => row.AsSpan().StartsWith(GuideHeader);

    private static string UkrainianHintOf(Item item)
    {
        var required = item.IsRequired ? "Обов’язково. " : "";
        var when = item.IsFlow ? "за вказану кількість місяців" : "на кінець періоду";
        return $"{required}{ColumnNames.UkrainianCaption(item)}, {when}.";
    }

    private static string LinesOf(Item item) =>
        Lines.Balance.Concat(Lines.Income).Concat(Lines.DirectCashFlow).FirstOrDefault(formula => formula.Item == item) is { } found
            ? "р. " + string.Concat(found.Terms.Select(
                (term, place) =>
                    (term.IsSubtracted ? " − " : place > 0 ? " + " : "") + (term.IsMagnitude ? $"|{term.Line}|" : $"{term.Line}")))
            : "";
}
