using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Forms;

/// <summary>Where a line of a form is among the cells.</summary>
/// <param name="IsPrior">Whether it is the comparative: the start of the year for a balance, a year before for a flow.</param>
internal sealed record LineCell(int Line, bool IsPrior, int Cell);

/// <summary>Reads the statutory forms in a row of cells. Tables, printed forms and XML all come down to this.</summary>
internal sealed class FormSet
{
    private readonly FormColumn[] columns;
    private readonly int[] smallMarks;
    private readonly int[] indirectMarks;

    /// <param name="isWholeForm">Whether a line with no cell is blank. In a table it is unknown.</param>
    public FormSet(IReadOnlyList<LineCell> lines, bool isWholeForm)
    {
        // The old forms come first, so that the current ones win in a row that has both.
        columns =
        [
            .. lines.GroupBy(line => ((int)Lines.FormOf(line.Line) * 2) + (line.IsPrior ? 1 : 0)).OrderByDescending(column => column.Key)
                .Select(column => new FormColumn(
                    (Form)(column.Key / 2), column.First().IsPrior, column.ToDictionary(line => line.Line, line => line.Cell),
                    isWholeForm)),
        ];
        smallMarks = [.. lines.Where(line => Lines.MarksSmallForm(line.Line)).Select(line => line.Cell)];
        indirectMarks = [.. lines.Where(line => Lines.MarksIndirectMethod(line.Line)).Select(line => line.Cell)];
    }

    /// <summary>Set where the file names its form. Otherwise each row's lines show it.</summary>
    public bool? IsSmall { get; init; }

    /// <inheritdoc cref="IsSmall"/>
    public bool? IsIndirect { get; init; }

    /// <summary>The items that these forms speak for.</summary>
    private IEnumerable<Item> Items =>
        columns.Where(column => !column.IsPrior).SelectMany(column => Lines.MapsOf(column.Form).Full).Select(formula => formula.Item);

    /// <summary>The items that these forms speak for, and the sums of their lines.</summary>
    public IEnumerable<Item> Covered =>
        Items.Concat(columns.Where(column => !column.IsPrior).SelectMany(column => LineSums.CoveredBy(column.Form)));

    public IEnumerable<int> UsedCells => columns
        .SelectMany(
            column => column.CellsOf(null, false).Concat(smallMarks.Length + indirectMarks.Length > 0 ? column.CellsOf(null, true) : []))
        .Concat(columns.SelectMany(column => column.CellsOfLineSums(isShort: false)))
        .Concat(smallMarks.Length > 0 ? columns.SelectMany(column => column.CellsOfLineSums(isShort: true)) : [])
        .Concat(smallMarks);

    public IEnumerable<int> CellsOf(Item item) => columns.Where(column => !column.IsPrior)
        .SelectMany(column => column.CellsOf(item, (column.Form == Form.CashFlow ? IsIndirect : IsSmall) ?? false));

    /// <summary>Puts this period's items in <paramref name="builder"/>.</summary>
    /// <returns>The comparatives.</returns>
    public Comparative[] Read(CellReader reader, Quarter period, Spans spans, decimal unit, AmountsBuilder builder)
    {
        var cells = reader.Cells;
        var (isSmall, isIndirect) = (IsSmall ?? cells.HasAny(smallMarks), IsIndirect ?? cells.HasAny(indirectMarks));
        List<Comparative>? comparatives = null;
        FormColumn? filedBefore = null;
        foreach (var column in columns)
        {
            // A form with figures only for last year was still filed, by an enterprise that has stood idle since.
            if (!column.HasAnyLine(cells) && (column.Form != filedBefore?.Form || column.Form.IsBalance()))
                continue;
            var target = column.IsPrior ? new AmountsBuilder() : builder;
            var (isShort, months) = column.Form == Form.CashFlow ? (isIndirect, spans.CashFlow) : (isSmall, spans.Income);
            column.Read(reader, isShort, unit, months, target);
            if (!column.IsPrior)
                continue;
            filedBefore = column;
            (comparatives ??= []).Add(new(column.Form.IsBalance() ? period - period.Number : period.YearBefore, target.Build()));
        }

        return comparatives is null ? [] : Comparatives.Merge(comparatives);
    }
}

/// <summary>The months that a statement's flows cover; 0 if that is not known.</summary>
internal readonly record struct Spans(int Income, int CashFlow)
{
    public static Spans YearToDate(Quarter period) => new(period.Number * 3, period.Number * 3);

    public int Of(Item item) => item.IsCashFlow ? CashFlow : Income;
}
