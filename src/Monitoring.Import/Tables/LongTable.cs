using System.Runtime.InteropServices;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Across;
using Monitoring.Import.Captions;
using Monitoring.Import.Collecting;
using Monitoring.Import.Previews;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>A table with a row for each amount: its enterprise, its period, its item and its value.</summary>
internal sealed class LongTable
{
    /// <summary>A statement's rows may be anywhere in the table, so its amounts are held until the end.</summary>
    private const int MaxAmounts = 2_000_000;

    private const int MaxCaptions = 20_000;

    private readonly Table table;
    private readonly LongHeader header;
    private readonly Intake intake;
    private readonly OrderedDictionary<(string Caption, string Section), (CaptionRow Row, int? Line)> captions = [];
    private readonly Dictionary<PartLabels, List<CaptionedCell>> statements = [];
    private int amounts;
    private int plans;

    private LongTable(Table table, LongHeader header, Intake intake)
    {
        this.table = table;
        this.header = header;
        this.intake = intake;
    }

    public static void Read(Table table, LongHeader header, IEnumerable<HeadRow> titles, Intake intake)
    {
        var reader = new LongTable(table, header, intake);
        TableReader.RequireKeys(header.Layout, intake.Options);
        TableReader.ReportUnused(table, header.Row.Cells, header.UnusedCells, intake);
        reader.Gather(new(table.Name, header.Layout, titles, unitRow: null, intake));
        reader.File();
    }

    private void Gather(TableMeasure tableMeasure)
    {
        using var rows = table.Open();
        var marks = new Lazy<DecimalMarks>(() => DecimalMarks.Survey([], intake.Options.DecimalMark, table.ExpectsPoints));
        var cells = new CellReader(rows, cell => (Excerpt.Of(header.Row.Cells.ElementAtOrDefault(cell)) ?? "", null), marks);
        var labels = new RowLabels(cells, header.Layout, table, intake);
        var measure = new RowMeasure(cells, labels, header.Layout, tableMeasure, intake.Options);
        while (rows.NextFilled(intake.Cancellation))
        {
            if (rows.Number <= header.Row.Number || AmountIn(rows) is not { } amount)
                continue;

            RowReader.CheckWhole(rows, header.Layout, cells);
            var enterprise = labels.Enterprise();
            var period = labels.Period();
            var spans = period is null ? default : labels.SpansOf(period);
            var (unit, currency) = amount.Meaning?.Item == Item.Headcount ? (1, null) : measure.Read();
            if (cells.HasFaults)
            {
                RefuseRow(cells, rows.Number, enterprise, period);
                continue;
            }

            var months = amount.Meaning is { } meaning ? spans.Of(meaning.Item) : spans.Income;
            var key = new PartLabels(enterprise!, period!.Quarter, months, unit, currency)
            {
                Name = labels.Text(Field.Name),
                Sector = labels.Text(Field.Sector),
                Region = labels.Text(Field.Region),
                Group = labels.Text(Field.Group),
                Tags = labels.Text(Field.Tags),
                IsSpanAssumed = labels.HasAssumedSpan,
            };
            if (++amounts > MaxAmounts)
                throw TooLong();
            (CollectionsMarshal.GetValueRefOrAddDefault(statements, key, out _) ??= []).Add(amount);
        }
    }

    private static UnreadableFileException TooLong() => new(
        "too-large",
        UserMessage.Of("long-table-too-long", "A long table may have 2 million amounts and 20,000 different captions. Send it in parts."));

    private void RefuseRow(CellReader cells, int row, string? enterprise, WrittenPeriod? period)
    {
        if (enterprise is null || period is null)
        {
            cells.Refuse(intake, table.Name, row, enterprise, period?.Quarter.ToString());
            return;
        }

        cells.Report(intake, table.Name, row, enterprise, period.Quarter.ToString());
        intake.Parts.Add(new(enterprise, period.Quarter, intake.OriginOf(table.Name, _ => null)) { IsFaulty = true });
    }

    /// <returns>Null if the row is not to be read.</returns>
    private CaptionedCell? AmountIn(Rows rows)
    {
        if (header.Scenario >= 0 && HeadingWords.IsPlan(rows[header.Scenario].Trim().ToString()))
        {
            plans++;
            return null;
        }

        var value = LongText.Shorten(rows[header.Value].Trim().ToString(), maxLength: 101);
        var section = header.Section < 0 ? null : Excerpt.Of(rows[header.Section]);
        var key = (Caption: PreviewLog.Shown(rows[header.Item].Trim().ToString()), Section: section ?? "");
        if (!captions.TryGetValue(key, out var known))
        {
            if (captions.Count == MaxCaptions)
                throw TooLong();
            known = Understand(key.Caption, key.Section, rows.Number, value);
            captions[key] = known;
        }

        return known.Row.Meaning is null && known.Line is null
            ? null
            : new(value, rows.IsNumber(header.Value), rows.Number, known.Row.Caption, known.Row.Meaning, known.Line);
    }

    private (CaptionRow Row, int? Line) Understand(string caption, string section, int number, string sample)
    {
        var row = new CaptionRow(number, caption, [null]) { Sample = sample, Heading = Labels.Tidy(section) };
        if (header.HasCodes)
            return (row, (Heading.Of(caption) as LineHeading) is { Graph: 0 } line ? line.Line : null);

        row.Section = ReportSections.HeadedBy(section);
        row.Under = row.Heading;
        row.Meaning = CaptionNames.Find(caption);
        CaptionOutline.Settle(row, intake.Mapping);
        return (row, null);
    }

    private void File()
    {
        var rows = captions.Values.Where(known => known.Line is null).Select(known => known.Row).ToList();
        var ranks = new BestRanks(rows.Select(row => row.Meaning));
        intake.Previews.Add(() => Preview(ranks));
        if (captions.Values.All(known => known is { Line: null, Row.Meaning: null }))
            throw CaptionNotes.NoneKnown(rows);

        var texts = statements.Values.SelectMany(cells => cells).Where(cell => !cell.IsNumber).Select(cell => cell.Text);
        var marks = new Lazy<DecimalMarks>(() => DecimalMarks.Survey(texts, intake.Options.DecimalMark, table.ExpectsPoints));
        var reader = new PartReader(table.Name, marks, intake);
        foreach (var (labels, cells) in statements)
        {
            intake.Cancellation.ThrowIfCancellationRequested();
            if (reader.Read(cells, labels, heading: null) is var part && (part.IsFaulty || part.Amounts.Count > 0))
                intake.Parts.Add(part);
        }

        CaptionNotes.Report(table.Name, rows, ranks, intake);
        if (plans > 0)
            intake.Notice(
                table.Name, "skipped", UserMessage.Of("plan-rows-skipped", $"Rows of a budget or a forecast were skipped: {plans}."));
    }

    private SheetPreview Preview(BestRanks ranks)
    {
        var listed = captions.Values.Select(
            known => known.Line is { } line ? TablePreview.OfLine(known.Row.Caption, line) : known.Row.Preview(ranks));
        return new(table.Name, SheetLayout.LongTable, [], [.. listed]) { Sheet = table.Sheet };
    }
}
