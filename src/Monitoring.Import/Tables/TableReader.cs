using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Exports;
using Monitoring.Import.Printed;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>Finds a table's header, and reads a statement from each row below it.</summary>
internal static class TableReader
{
    /// <summary>How many rows that are not empty may stand above the header.</summary>
    public const int HeadRows = 50;

    /// <param name="book">Where a printed form waits for the other sheets of its workbook.</param>
    public static void Read(Table table, Intake intake, FormBook? book = null)
    {
        if (intake.OtherTableReader is { } other)
        {
            other(table, intake);
            return;
        }

        var head = Head(table, intake.Cancellation);
        var header = head.MaxBy(row => row.Known);
        if (header is null)
            throw new UnreadableFileException("empty-file", UserMessage.Of("table-empty", "The table is empty."));
        if (Template.IsGuide(head[0].Cells))
            return;
        if (!header.IsKeyedHeader && PrintedForm.CodeColumnOf(head) is { } codes)
        {
            PrintedForm.Read(table, codes, book, intake);
            return;
        }

        if (!header.IsHeader)
            throw MissingHeader.Explain(head);

        var layout = new Layout(header.Cells);
        RequireKeys(layout, intake.Options);
        ReportUnused(table, layout, intake);
        ReadRows(table, layout, head.TakeWhile(row => row != header), header.Number, intake);
    }

    private static List<HeadRow> Head(Table table, CancellationToken cancellation)
    {
        var head = new List<HeadRow>();
        var held = new HeldText();
        using var rows = table.Open();
        while (head.Count < HeadRows && head is not [.., { IsSurelyHeader: true }] && rows.NextFilled(cancellation))
        {
            if (!rows.IsBlankFrom(Limits.Columns))
                throw Limits.TooManyColumns();
            held.Count(rows);
            if (!rows.IsBlankFrom(0))
                head.Add(new(rows.Number, rows.ToArray()));
        }

        return head;
    }

    private static void RequireKeys(Layout layout, ReadOptions options)
    {
        if (layout[Field.Enterprise] < 0 && options.Enterprise is null)
            throw new UnreadableFileException(
                "no-enterprise",
                UserMessage.Of(
                    "no-enterprise-column",
                    "There is no column 'enterprise' or 'edrpou'. Add one, or pass --enterprise."));
        if (layout[Field.Period] < 0 && layout[Field.Year] < 0 && options.Period is null)
            throw new UnreadableFileException(
                "no-period",
                UserMessage.Of("no-period-column", "There is no column 'period' or 'year'. Add one, or pass --period."));
    }

    private static void ReportUnused(Table table, Layout layout, Intake intake)
    {
        var unused = layout.UnusedCells.Select(NameOf).ToList();
        if (unused.Count > 0)
            intake.Notice(
                table.Name, "unused-columns",
                UserMessage.Of("unused-columns", $"These columns were not used: {unused}."));

        MessageArgument NameOf(int cell) => Excerpt.Of(layout.Headers[cell]) is { } header
            ? MessageArgument.From(header)
            : MessageArgument.From(UserMessage.Of("unnamed-column", $"column {cell + 1} (no name)"));
    }

    private static void ReadRows(Table table, Layout layout, IEnumerable<HeadRow> titles, int headerRow, Intake intake)
    {
        using var rows = table.Open();
        var hasRow = Next();
        var units = hasRow && rows.Fault is null && TableMeasure.IsUnitRow(rows, layout) ? rows.ToArray() : null;
        if (units is not null)
            (headerRow, hasRow) = (rows.Number, Next());

        var amountTexts = AmountTexts(table, layout, headerRow, intake.Cancellation);
        var marks = new Lazy<DecimalMarks>(() => DecimalMarks.Survey(amountTexts, intake.Options.DecimalMark, table.ExpectsPoints));
        var reader = new RowReader(table, rows, layout, new(table.Name, layout, titles, units, intake), marks, intake);
        for (; hasRow; hasRow = Next())
            reader.Read();
        reader.Finish();

        bool Next()
        {
            while (rows.NextFilled(intake.Cancellation))
            {
                if (rows.Number > headerRow)
                    return true;
            }

            return false;
        }
    }

    private static IEnumerable<string> AmountTexts(Table table, Layout layout, int headerRow, CancellationToken cancellation)
    {
        using var rows = table.Open();
        while (rows.NextFilled(cancellation))
        {
            foreach (var cell in rows.Number > headerRow ? layout.AmountCells : [])
            {
                if (!rows.IsNumber(cell) && !rows.IsBlank(cell) && !Numbers.TryParseInteger(rows[cell], out _))
                    yield return rows[cell].ToString();
            }
        }
    }
}
