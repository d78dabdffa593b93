using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Printed;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>Finds a table's header, and reads a statement from each row below it.</summary>
internal static class TableReader
{
    /// <summary>How many rows that are not empty may stand above the header.</summary>
    public const int HeadRows = 50;

    public static void Read(Table table, Intake intake)
    {
        if (intake.OtherTableReader is { } other)
        {
            other(table, intake);
            return;
        }

        var head = Head(table, intake.Cancellation);
        var header = head.MaxBy(row => row.Known);
        if (header is null)
            throw new UnreadableFileException("empty-file", "The table is empty.");
        if (!header.IsKeyedHeader && PrintedForm.CodeColumnOf(head) is { } codes)
        {
            PrintedForm.Read(table, codes, intake);
            return;
        }

        if (!header.IsHeader)
            throw NoHeader(head);

        var layout = new Layout(header.Cells);
        RequireKeys(layout, intake.Options);
        ReportAssumptions(table, layout, head.TakeWhile(row => row != header), intake);
        ReadRows(table, layout, header.Number, intake);
    }

    private static List<HeadRow> Head(Table table, CancellationToken cancellation)
    {
        var head = new List<HeadRow>();
        using var rows = table.Open();
        while (head.Count < HeadRows && head is not [.., { IsSurelyHeader: true }] && rows.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!rows.IsBlankFrom(Limits.Columns))
                throw Limits.TooManyColumns();
            if (!rows.IsBlankFrom(0))
                head.Add(new(rows.Number, rows.ToArray()));
        }

        return head;
    }

    private static UnreadableFileException NoHeader(List<HeadRow> head) => head.Exists(row => row.HasBareOldCodes)
        ? new("ambiguous-codes", "The columns look like line codes from before 2013, which Forms 1 and 2 share. Say which form each is "
            + "from: F1_280, F2_035.")
        : new(Formats.Unknown, "No header was found. A table needs a row that names its columns: enterprise, period, and items such as "
            + "total_assets, or line codes such as 1300.");

    private static void RequireKeys(Layout layout, ReadOptions options)
    {
        if (layout[Field.Enterprise] < 0 && options.Enterprise is null)
            throw new UnreadableFileException(
                "no-enterprise", "There is no column 'enterprise' or 'edrpou'. Add one, or pass --enterprise.");
        if (layout[Field.Period] < 0 && layout[Field.Year] < 0 && options.Period is null)
            throw new UnreadableFileException("no-period", "There is no column 'period' or 'year'. Add one, or pass --period.");
    }

    private static void ReportAssumptions(Table table, Layout layout, IEnumerable<HeadRow> titles, Intake intake)
    {
        var unused = layout.UnusedCells.Select(cell => Excerpt.Of(layout.Headers[cell]) ?? $"column {cell + 1} (no name)").ToList();
        if (unused.Count > 0)
            intake.Notice(table.Name, "unused-columns", $"These columns were not used: {string.Join(", ", unused)}.");

        if (layout.Forms is not null)
            StatutoryDefaults.ReportIgnored(
                table.Name, intake, layout[Field.Unit] < 0, layout[Field.Currency] < 0, layout[Field.Months] < 0);

        var assumed = layout.Forms is null ? intake.Options.Unit ?? 1 : Lines.Unit;
        foreach (var title in layout[Field.Unit] < 0 ? titles : [])
        {
            if (Units.MentionedIn(string.Join(' ', title.Cells)) is not { } unit || unit == assumed)
                continue;
            var (code, remedy) = layout.Forms is null ? ("unit-in-title", $"pass --unit {unit}") : ("unusual-unit", "add a column 'unit'");
            var message =
                $"The title speaks of a unit of {unit}, but the amounts were read with a unit of {assumed}. If it is right, {remedy}.";
            intake.Report(new(Severity.Flagged, code, message) { File = table.Name, Row = title.Number });
        }
    }

    private static void ReadRows(Table table, Layout layout, int headerRow, Intake intake)
    {
        using var rows = table.Open();
        var marks = new Lazy<DecimalMarks>(
            () => DecimalMarks.Survey(AmountTexts(table, layout, headerRow), intake.Options.DecimalMark, table.ExpectsPoints));
        var reader = new RowReader(table.Name, rows, layout, marks, intake);
        while (rows.Next())
        {
            intake.Cancellation.ThrowIfCancellationRequested();
            if (rows.Number > headerRow && (rows.Fault is not null || !rows.IsBlankFrom(0)))
                reader.Read();
        }

        reader.Finish();
    }

    private static IEnumerable<string> AmountTexts(Table table, Layout layout, int headerRow)
    {
        using var rows = table.Open();
        while (rows.Next())
        {
            foreach (var cell in rows.Number > headerRow ? layout.AmountCells : [])
            {
                if (!rows.IsNumber(cell) && !rows.IsBlank(cell) && !Numbers.TryParseInteger(rows[cell], out _))
                    yield return rows[cell].ToString();
            }
        }
    }
}
