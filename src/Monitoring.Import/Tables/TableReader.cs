using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>Reads a statement from each row under a table's header.</summary>
internal static class TableReader
{
    /// <param name="head">The table's first rows, of which the header is one.</param>
    public static void Read(Table table, List<HeadRow> head, HeadRow header, Intake intake)
    {
        var layout = new Layout(header.Cells, intake.Mapping);
        intake.Previews.Add(() => TablePreview.Of(table, layout, intake.Mapping));
        RequireKeys(layout, intake.Options);
        ReportUnused(table, layout.Headers, layout.UnusedCells, intake);
        ReadRows(table, layout, head.TakeWhile(row => row != header), header.Number, intake);
    }

    public static void RequireKeys(Layout layout, ReadOptions options)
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

    public static void ReportUnused(Table table, string[] headers, IEnumerable<int> cells, Intake intake)
    {
        var unused = cells.Where(cell => intake.Mapping.FindCaption(headers[cell]) is null).Select(NameOf).ToList();
        if (unused.Count > 0)
            intake.Notice(
                table.Name, "unused-columns",
                UserMessage.Of("unused-columns", $"These columns were not used: {unused}."));

        MessageArgument NameOf(int cell) => Excerpt.Of(headers[cell]) is { } header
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
