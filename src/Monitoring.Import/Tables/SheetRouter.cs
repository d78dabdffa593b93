using Monitoring.Analysis.Messages;
using Monitoring.Import.Across;
using Monitoring.Import.Captions;
using Monitoring.Import.Collecting;
using Monitoring.Import.Exports;
using Monitoring.Import.Forms;
using Monitoring.Import.Printed;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>The sheets of a workbook that wait for each other, because one may name the enterprise or the unit for all.</summary>
internal sealed record WaitingSheets(FormBook Forms, AcrossBook Across);

/// <summary>Tells from a sheet's first rows how it is laid out, and hands it to the reader of that layout.</summary>
internal static class SheetRouter
{
    /// <summary>How many rows that are not empty may stand above the header.</summary>
    public const int HeadRows = 50;

    /// <param name="book">Null for a sheet or a file that stands alone.</param>
    public static void Read(Table table, Intake intake, WaitingSheets? book = null)
    {
        if (intake.OtherTableReader is { } other)
        {
            other(table, intake);
            return;
        }

        var head = Head(table, intake);
        var header = head.MaxBy(row => row.Known)
            ?? throw new UnreadableFileException("empty-file", UserMessage.Of("table-empty", "The table is empty."));
        if (Template.IsGuide(head[0].Cells))
            return;

        if (intake.Mapping.FindHeading(table.Sheet) is { Skip: true })
            intake.Notice(table.Name, "skipped", UserMessage.Of("sheet-skipped-by-mapping", "Skipped, as the mapping says."));
        else if (header is { IsKeyedHeader: true } and ({ HasKeys: true } or { NamedItems: > 1 }) or { NamedItems: > 2 })
            TableReader.Read(table, head, header, intake);
        else if (LongHeader.In(head, intake.Mapping, intake.Options) is { } longHeader)
            LongTable.Read(table, longHeader, head.TakeWhile(row => row != longHeader.Row), intake);
        else
            ReadUnkeyed(table, head, header, intake, book);
    }

    private static void ReadUnkeyed(Table table, List<HeadRow> head, HeadRow header, Intake intake, WaitingSheets? book)
    {
        // Amounts can pass for a header of line codes, and a ledger's account numbers for a column of them.
        var captioned = head.Where(row => row.Cells.Any(SheetGrid.IsAmount)).Select(row => (Row: row, Meaning: MeaningIn(row, intake)))
            .Where(row => row.Meaning is not null).ToList();
        var runsDown = captioned.DistinctBy(row => row.Meaning!.Item).Count() > 1;
        var codes = header.IsKeyedHeader && !runsDown ? null : PrintedForm.CodeColumnOf(head);
        if (codes is { } column && runsDown && !PrintedForm.IsHeadedAsLines(head, column))
        {
            // One row among many may have its own line's code by chance, as a revenue of 2000 has.
            var lines = captioned.Count(row => IsLineOf(row.Row, column, row.Meaning!));
            codes = lines > 1 || lines * 3 >= captioned.Count ? column : null;
        }

        if (codes is not null && PrintedForm.TryRead(table, codes.Value, book?.Forms, intake))
            return;
        if (codes is null && !runsDown && header.IsHeader && (header.IsKeyedHeader || !HasHeadingsAbove(head, header)))
        {
            TableReader.Read(table, head, header, intake);
            return;
        }

        var isReport = codes is not null || runsDown || !head.Exists(row => row.HasKeys || row.HasBareOldCodes);
        if (!isReport || !TryReadAcross(table, codes, runsDown, intake, book))
            throw Unread(table, head, intake);
    }

    private static bool TryReadAcross(Table table, int? codes, bool hasItems, Intake intake, WaitingSheets? book)
    {
        if (SheetGrid.Read(table, codes, intake.Cancellation) is not { } grid)
            return hasItems || codes is not null ? throw AcrossSheet.TooLong() : false;

        var sheet = new AcrossSheet(table, grid, intake);
        if (!sheet.IsReport)
            return false;
        if (book is null)
            sheet.File(new(), doubt: null);
        else
            book.Across.Add(sheet);
        return true;
    }

    /// <summary>A table whose amounts have no known header is previewed all the same, so that they can be mapped.</summary>
    private static UnreadableFileException Unread(Table table, List<HeadRow> head, Intake intake)
    {
        if (head.Find(row => row.HasKeys) is { } keyed)
            intake.Previews.Add(() => TablePreview.Of(table, new(keyed.Cells, intake.Mapping), intake.Mapping));
        return MissingHeader.Explain(head);
    }

    /// <summary>Whether a row that looks like line codes has periods over it, and so is a row of amounts.</summary>
    private static bool HasHeadingsAbove(List<HeadRow> head, HeadRow header) => head.TakeWhile(row => row != header)
        .Any(row => row.Cells.Count(cell => PeriodWords.Of(cell.ToLowerInvariant(), new()) is { End: not null } or { Year: not null }) > 2);

    private static CaptionMeaning? MeaningIn(HeadRow row, Intake intake) => row.Cells.Take(8).Where(SheetGrid.IsWords)
        .Select(cell => intake.Mapping.FindCaption(cell) is { } mapped ? CaptionMeaning.Of(mapped) : CaptionNames.Find(cell))
        .FirstOrDefault(meaning => meaning is not null);

    private static bool IsLineOf(HeadRow row, int column, CaptionMeaning meaning) =>
        Codes.Line(row.Cells.ElementAtOrDefault(column) ?? "") is { } code
        && (code < 1000 ? [Lines.Old(1, code), Lines.Old(2, code)] : new[] { code }).Any(line => Lines.ItemOf(line) == meaning.Item);

    private static List<HeadRow> Head(Table table, Intake intake)
    {
        var head = new List<HeadRow>();
        var held = new HeldText();
        using var rows = table.Open();
        while (head.Count < HeadRows && head is not [.., { IsSurelyHeader: true }] && rows.NextFilled(intake.Cancellation))
        {
            if (!rows.IsBlankFrom(Limits.Columns))
                throw Limits.TooManyColumns();
            held.Count(rows);
            if (!rows.IsBlankFrom(0))
                head.Add(new(rows.Number, rows.ToArray(), intake.Mapping));
        }

        return head;
    }
}
