using Monitoring.Analysis.Statements;
using Monitoring.Import.Captions;
using Monitoring.Import.Collecting;
using Monitoring.Import.Previews;

namespace Monitoring.Import.Across;

/// <summary>Reads the amounts of a column whose enterprise and period are known.</summary>
internal sealed class ColumnReader(PartReader reader, bool isForm)
{
    public IEnumerable<StatementPart> Read(SheetBlock block, AmountColumn column)
    {
        var labels = new PartLabels(column.Enterprise!, column.Period!.Value, column.Months, column.Unit, column.Currency)
        {
            Name = column.Name,
            Sector = column.Sector,
            IsSpanAssumed = column.IsSpanAssumed,
        };
        var part = ReadCells(block, column, labels);
        if (column.LacksFlows)
            part = part with { Amounts = Only(part.Amounts, item => !item.IsFlow) };
        else
            part = column.EarlierMonths.Aggregate(part, (sum, month) => WithFlowsOf(sum, ReadCells(block, month, labels)));

        if (column.Use == ColumnUse.Read)
            return part.IsFaulty || part.Amounts.Count > 0 ? [part] : [];

        // A form's earlier balance is that of the start of the year, whatever it is called.
        var period = labels.Period;
        var isOpening = isForm || column.Written?.Relative == RelativePeriod.Opening;
        return
        [
            part with { Amounts = Only(part.Amounts, item => item.IsFlow), Earlier = period.YearBefore },
            part with
            {
                Amounts = Only(part.Amounts, item => !item.IsFlow && !item.IsLineSum),
                Earlier = isOpening ? period - period.Number : period.YearBefore,
            },
        ];
    }

    private static Amounts Only(Amounts amounts, Func<Item, bool> kept) => Amounts.Empty.Replacing(kept, amounts);

    /// <summary>A ledger leaves a month blank when nothing was booked in it.</summary>
    private static StatementPart WithFlowsOf(StatementPart sum, StatementPart month)
    {
        var builder = new AmountsBuilder();
        foreach (var item in Item.Stored.ToArray().Where(item => item.IsFlow && (sum.Amounts.Has(item) || month.Amounts.Has(item))))
        {
            var total = (sum.Amounts[item] ?? 0) + (month.Amounts[item] ?? 0);
            if (Math.Abs(total) > AmountsBuilder.Limit)
                throw new UnreadableFileException("too-large", Tables.CellReader.AmountTooLarge);
            builder.Set(item, total, spanMonths: 3);
        }

        return sum with { Amounts = sum.Amounts.OverlaidWith(builder.Build()), IsFaulty = sum.IsFaulty || month.IsFaulty };
    }

    private StatementPart ReadCells(SheetBlock block, AmountColumn column, PartLabels labels)
    {
        var cells = block.Rows.Where(row => row.IsRead).Select(row => new CaptionedCell(
            SheetGrid.AmountOf(row.Cells, column.IndexIn(row.Cells)), row.Cells.IsNumber(column.IndexIn(row.Cells)), row.Cells.Number,
            row.Line is { } line ? $"{line}" : row.Caption.Caption, row.Caption.Meaning, row.Line));
        return reader.Read([.. cells], labels, column.Heading);
    }
}
