using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>Turns each row of one table into a filing, or refuses it.</summary>
internal sealed class RowReader
{
    private const string AmbiguousSpan = "ambiguous-span";

    private static readonly UserMessage SpanAdvice = UserMessage.Of(
        "span-unclear",
        "It is not clear whether revenue and the other flows are for the quarter alone or for the year to date. "
        + "Give their span in a column 'months', or pass --flows ytd or --flows quarter.");

    private readonly Rows rows;
    private readonly Layout layout;
    private readonly Intake intake;
    private readonly CellReader cells;
    private readonly RowLabels labels;
    private readonly RowMeasure measure;
    private readonly decimal?[] columnUnits;
    private readonly Origin origin;
    private readonly AmountsBuilder builder = new();
    private decimal rowUnit;
    private int taken;
    private int refused;
    private bool lackedSpan;

    public RowReader(Table table, Rows rows, Layout layout, TableMeasure tableMeasure, Lazy<DecimalMarks> marks, Intake intake)
    {
        (this.rows, this.layout, this.intake) = (rows, layout, intake);
        cells = new(rows, cell => (Excerpt.Of(layout.Headers[cell])!, null), marks);
        labels = new(cells, layout, intake.Options, table.CountsDaysFrom1904);
        (measure, columnUnits) = (new(cells, labels, layout, tableMeasure, intake.Options), tableMeasure.ColumnUnits);
        var covers = layout.Forms?.Covered.Concat(layout.Items.Select(cell => cell.Item)).ToHashSet();
        origin = intake.OriginOf(table.Name, layout.ColumnOf) with { Covers = covers };
    }

    public void Read()
    {
        var isWhole = IsWhole();
        var (enterprise, period) = isWhole ? (labels.Enterprise(), labels.Period()) : (labels.Text(Field.Enterprise), null);
        var statement = period is null ? null : ReadStatement(period);
        if (!cells.HasFaults)
        {
            var filing = new Filing(enterprise!, statement!)
            {
                Group = labels.Text(Field.Group),
                Tags = labels.Tags,
                Unit = rowUnit,
                Covers = origin.Covers,
            };
            intake.Add(filing, origin, rows.Number);
            taken++;
        }
        else if (layout.IsRepeatedBy(rows))
        {
            cells.Forget();
        }
        else
        {
            cells.Refuse(intake, origin.File, rows.Number, enterprise, period?.Quarter.ToString());
            refused++;
        }
    }

    public void Finish()
    {
        // One answer mends every row, so it is asked for once.
        if (taken == 0 && lackedSpan && layout[Field.Months] < 0)
            throw new UnreadableFileException(AmbiguousSpan, SpanAdvice);
        if (taken + refused == 0)
            throw new UnreadableFileException(
                "empty-file", UserMessage.Of("table-without-rows", "The table has a header, but no rows."));
    }

    private bool IsWhole()
    {
        var width = layout.Headers.Length;
        if (rows.Fault is { } fault)
        {
            cells.Fault("bad-row", fault);
        }
        else if (rows.CanShift && (rows.Count < width || !rows.IsBlankFrom(width)))
        {
            var message = rows.Count < width
                ? UserMessage.Of(
                    "row-too-short",
                    $"The row has {rows.Count} cells, but the header has {width}. It may be cut short.")
                : UserMessage.Of(
                    "row-too-long",
                    $"The row has {rows.Count} cells, but the header has {width}. "
                    + $"A name or an amount may hold the separator without quotes around it.");
            cells.Fault("bad-row", message);
        }

        return !cells.HasFaults;
    }

    private Statement ReadStatement(WrittenPeriod period)
    {
        var (spans, (unit, currency)) = (labels.SpansOf(period), measure.Read());
        rowUnit = unit;
        builder.Clear();
        var comparatives = layout.Forms?.Read(cells, period.Quarter, spans, unit, builder) ?? [];
        var lacksSpan = false;
        foreach (var (item, cell) in layout.Items)
        {
            if (cells.Number(cell) is not { } amount)
                continue;
            if (item.IsFlow && spans.Of(item) == 0)
                lacksSpan = true;
            else
                cells.Set(builder, item, amount, columnUnits[cell] ?? unit, spans.Of(item), cell);
        }

        if (lacksSpan && labels.Text(Field.Months) is null)
            cells.Fault(AmbiguousSpan, SpanAdvice, layout[Field.Months]);
        lackedSpan |= lacksSpan;
        return new(period.Quarter, builder.Build())
        {
            Currency = currency,
            Name = labels.Text(Field.Name),
            Sector = labels.Text(Field.Sector),
            Comparatives = comparatives,
        };
    }
}
