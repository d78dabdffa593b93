using Monitoring.Import.Mappings;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

/// <summary>Gathers the heading of each column of a block from its header's rows, merged cells and rows of labels.</summary>
internal sealed class ColumnHeadings(SheetGrid grid, MappingIndex mapping, DateStyle dates)
{
    /// <summary>The columns that have an amount in a row that matters.</summary>
    public List<AmountColumn> Of(SheetBlock block)
    {
        var rows = block.Rows.Exists(row => row.IsRead) ? block.Rows.FindAll(row => row.IsRead) : block.Rows;
        var texts = block.Header.ConvertAll(row => grid.AmountColumns.Select((_, place) => grid.HeadingOf(row, place)).ToArray());
        Unmerge(texts);

        var columns = new List<AmountColumn>();
        foreach (var (place, index) in grid.AmountColumns.Index())
        {
            if (!rows.Exists(row => row.Cells[index].Length > 0 && !NotGiven.IsAmount(row.Cells[index])))
                continue;
            var column = Column(block, index, [.. texts.Select(row => row[place]).Where(text => text.Length > 0)]);
            if (block.Labels.Count == 0 && columns is [.., var inner] && AreHalves(inner, column, rows))
                inner.OuterIndex = index;
            else
                columns.Add(column);
        }

        return columns;
    }

    /// <summary>Accounts may put the details in an inner column and the totals in an outer one, under one heading.</summary>
    private static bool AreHalves(AmountColumn inner, AmountColumn outer, List<AmountRow> rows) =>
        inner is { OuterIndex: null, Heading.Length: > 0 } && inner.Heading == outer.Heading
        && !rows.Exists(row => row.Cells[inner.Index].Length > 0 && row.Cells[outer.Index].Length > 0);

    /// <summary>A cell of an upper row also heads the columns to its right that have a heading further down.</summary>
    private static void Unmerge(List<string[]> rows)
    {
        for (var level = 0; level < rows.Count - 1; level++)
        {
            var row = rows[level];
            for (var place = 1; place < row.Length; place++)
            {
                if (row[place].Length == 0 && rows.Skip(level + 1).Any(lower => lower[place].Length > 0))
                    row[place] = row[place - 1];
            }
        }
    }

    /// <summary>A label that is written once holds for every column.</summary>
    private string? LabelOf(SheetBlock block, Field field, int index)
    {
        if (!block.Labels.TryGetValue(field, out var row))
            return null;
        var filled = grid.AmountColumns.Where(column => row[column].Length > 0).ToList();
        var text = Analysis.Statements.Labels.Tidy(filled is [var only] ? row[only] : row[index]);
        return text is null || NotGiven.IsLabel(text) ? null : Analysis.Messages.LongText.Shorten(text);
    }

    private AmountColumn Column(SheetBlock block, int index, List<string> texts)
    {
        var whole = string.Join(" / ", texts);
        var words = texts.Count > 1 && mapping.FindHeading(whole) is { } mapped
            ? [HeadingWords.Of(whole, mapped)]
            : texts.ConvertAll(text => HeadingWords.Of(text, mapping, dates));

        if (LabelOf(block, Field.Enterprise, index) is { } code)
        {
            var named = HeadingWords.Of(code, mapping, dates);
            var isOwnCode = !named.IsMapped && named.Side == SideColumn.None;
            words.Add(isOwnCode ? new(code) { Enterprise = block.HasEdrpou ? Codes.Edrpou(code) : code } : named);
        }

        if (LabelOf(block, Field.Months, index) is { } months)
        {
            var span = SheetGrid.NumberIn(months);
            var period = span is 3 or 6 or 9 or 12 ? new PeriodWords { Months = (int)span } : null;
            words.Add(new(months) { Period = period, Side = period is null ? SideColumn.Remark : SideColumn.None });
        }

        var column = new AmountColumn(index, words)
        {
            Name = LabelOf(block, Field.Name, index),
            Sector = LabelOf(block, Field.Sector, index) is { } sector ? Codes.Sector(sector) : null,
        };
        column.Measure = MeasureOf(block, index, column.Measure);
        return column;
    }

    private Measure? MeasureOf(SheetBlock block, int index, Measure? inHeading)
    {
        // "USD" alone over a column says nothing against a title's "in thousands".
        var measure = inHeading is { Unit: 1 } ? inHeading with { Unit = null } : inHeading;
        if (LabelOf(block, Field.Unit, index) is { } written)
        {
            var unit = Units.Named(written) ?? new(SheetGrid.NumberIn(written), null);
            if (unit.Unit is not (> 0 and <= Units.Largest))
                throw new UnreadableFileException("bad-unit", RowMeasure.BadUnit);
            measure = new(unit.Unit, unit.Currency ?? measure?.Currency);
        }

        return LabelOf(block, Field.Currency, index) is { } currency ? new(measure?.Unit, Codes.Currency(currency)) : measure;
    }
}
