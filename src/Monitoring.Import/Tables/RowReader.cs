using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Captions;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>Turns each row of one table into a filing, or refuses it.</summary>
internal sealed class RowReader
{
    public const string AmbiguousSpan = "ambiguous-span";

    public static readonly UserMessage SpanAdvice = UserMessage.Of(
        "span-unclear",
        "It is not clear whether revenue and the other flows are for the quarter alone or for the year to date. "
        + "Give their span in a column 'months', or pass --flows ytd or --flows quarter. "
        + "If each statement is for twelve months, pass --flows year, which is right wherever the year ends.");

    private readonly Rows rows;
    private readonly Layout layout;
    private readonly Intake intake;
    private readonly CellReader cells;
    private readonly RowLabels labels;
    private readonly RowMeasure measure;
    private readonly TableMeasure tableMeasure;
    private readonly Func<int, bool> isMarketValue;
    private readonly Origin origin;
    private readonly AmountsBuilder builder = new();
    private decimal rowUnit;
    private int taken;
    private int refused;
    private bool lackedSpan;

    public RowReader(Table table, Rows rows, Layout layout, TableMeasure tableMeasure, Lazy<DecimalMarks> marks, Intake intake)
    {
        (this.rows, this.layout, this.intake) = (rows, layout, intake);
        cells = new(rows, cell => (Excerpt.Of(layout.Headers[cell])!, null), marks) { TakesCurrencySigns = true };
        labels = new(cells, layout, table, intake);
        measure = new(cells, labels, layout, tableMeasure, intake.Options);
        this.tableMeasure = tableMeasure;
        isMarketValue = cell => layout.Items.Any(column => column.Cell == cell && column.Item == Item.MarketCap);
        var covers = layout.Forms?.Covered.Concat(layout.Items.Select(cell => cell.Item)).ToHashSet();
        origin = intake.OriginOf(table.Name, layout.ColumnOf) with { Covers = covers };
    }

    public void Read()
    {
        var isWhole = CheckWhole(rows, layout, cells);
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
        origin.HasAssumedSpan = labels.HasAssumedSpan;

        // One answer mends every row, so it is asked for once.
        if (taken == 0 && lackedSpan && layout[Field.Months] < 0)
            throw new UnreadableFileException(AmbiguousSpan, SpanAdvice);
        if (taken + refused == 0)
            throw new UnreadableFileException(
                "empty-file", UserMessage.Of("table-without-rows", "The table has a header, but no rows."));
    }

    /// <summary>Holds it against the row if it could not be split, or if its cells may have shifted.</summary>
    public static bool CheckWhole(Rows rows, Layout layout, CellReader cells)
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
        var lacksSpan = layout.HasCaptions ? !ReadCaptions(spans, unit) : !ReadItems(spans, unit);
        foreach (var (cell, named) in tableMeasure.ColumnCurrencies)
        {
            if (!rows.IsBlank(cell) && !NotGiven.IsAmount(rows[cell]))
                cells.NoteCurrency(cell, named);
        }

        currency = cells.SettleCurrency(currency, isMarketValue);
        if (lacksSpan && labels.Text(Field.Months) is null)
            cells.Fault(AmbiguousSpan, SpanAdvice, layout[Field.Months]);
        lackedSpan |= lacksSpan;
        return new(period.Quarter, builder.Build())
        {
            Currency = currency,
            Name = labels.Text(Field.Name),
            Sector = labels.Text(Field.Sector),
            Region = labels.Text(Field.Region),
            Comparatives = comparatives,
        };
    }

    /// <returns>False if a flow has no span.</returns>
    private bool ReadItems(Spans spans, decimal unit)
    {
        var hasSpans = true;
        foreach (var (item, cell) in layout.Items)
        {
            if (cells.Number(cell) is { } amount)
                hasSpans &= Set(item, amount, tableMeasure.ColumnUnits[cell] ?? unit, spans, cell);
        }

        return hasSpans;
    }

    /// <inheritdoc cref="ReadItems"/>
    private bool ReadCaptions(Spans spans, decimal unit)
    {
        var amounts = layout.Items
            .Select(column => ItemSums.Read(cells, column.Cell, column.Meaning!, tableMeasure.ColumnUnits[column.Cell] ?? unit));
        var sums = new ItemSums([.. amounts.OfType<CaptionAmount>()]);
        if (sums.Conflict is var (first, second))
            throw layout.Repeated(first.Cell, second.Cell);

        var hasSpans = true;
        foreach (var (item, sum) in sums.Items)
            hasSpans &= Set(item, sum.Amount, unit: 1, spans, sum.Cell);
        return hasSpans;
    }

    private bool Set(Item item, decimal amount, decimal unit, Spans spans, int cell)
    {
        if (item.IsFlow && spans.Of(item) == 0)
            return false;
        cells.Set(builder, item, amount, unit, spans.Of(item), cell);
        return true;
    }
}
