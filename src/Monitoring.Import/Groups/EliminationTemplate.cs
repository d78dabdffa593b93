using Monitoring.Analysis.Groups;
using Monitoring.Import.Exports;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Validations;
using SpreadCheetah.Worksheets;

namespace Monitoring.Import.Groups;

/// <summary>A blank workbook for a group's eliminations, with a guide in English and Ukrainian and a list of the members.</summary>
public static class EliminationTemplate
{
    private const int RowsWithChoices = 2_000;

    public static async Task WriteAsync(Stream output, GroupAccounts group, CancellationToken cancellation)
    {
        await using var book = await Spreadsheet.CreateNewAsync(output, null, cancellation);
        var bold = book.AddStyle(SheetWriter.Bold());
        var text = book.AddStyle(SheetWriter.Text());
        var wrapped = book.AddStyle(new() { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } });

        var form = new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = 24 };
        form.Column(2).DefaultStyle = SheetWriter.Text();
        form.Column(3).DefaultStyle = SheetWriter.Text();
        await book.StartWorksheetAsync("Eliminations", form, cancellation);
        await AddAsync(["kind", "from", "to", $"amount, {group.Currency}"], bold);
        book.AddDataValidation($"A2:A{RowsWithChoices}", DataValidation.ListValues(EliminationWords.All.Select(words => words.Id)));
        book.AddDataValidation($"B2:C{RowsWithChoices}", DataValidation.ListValuesFromCells("Members", $"A2:A{group.Members.Count + 1}"));

        await book.StartWorksheetAsync("Guide", new WorksheetOptions { DefaultColumnWidth = 40 }, cancellation);
        await AddAsync(["Kind of elimination", "What its amount is", "Вид елімінації", "Яку суму вносити"], bold);
        foreach (var words in EliminationWords.All)
            await AddAsync([words.Id, words.Hint, words.Ukrainian, words.UkrainianHint], wrapped);

        await book.StartWorksheetAsync("Members", new WorksheetOptions { DefaultColumnWidth = 40 }, cancellation);
        await AddAsync(["Code · Код", "Name · Назва"], bold);
        foreach (var member in group.Members.OrderBy(member => member.Code, StringComparer.Ordinal))
            await AddAsync([member.Code, member.Name ?? ""], text);

        await book.FinishAsync(cancellation);

        ValueTask AddAsync(string[] cells, StyleId style) => book.AddHeaderRowAsync(cells, style, cancellation);
    }
}
