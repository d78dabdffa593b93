using Monitoring.Analysis.Statements;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Forms;

/// <summary>One column of one form (this period's, or the comparative), with each line tied to the cell that holds it.</summary>
internal sealed class FormColumn
{
    private readonly int[] all;
    private readonly Sum[] full;
    private readonly Sum[] brief;
    private readonly LineSumColumn fullLineSums;
    private readonly LineSumColumn briefLineSums;

    /// <param name="cells">From line to cell.</param>
    /// <param name="isWholeForm">Whether a line with no cell is blank. In a table it is unknown.</param>
    public FormColumn(Form form, bool isPrior, Dictionary<int, int> cells, bool isWholeForm)
    {
        (Form, IsPrior, all) = (form, isPrior, [.. cells.Values]);
        var maps = Lines.MapsOf(form);
        (full, brief) = (Bind(maps.Full), Bind(maps.Short));

        // A balance is only ever used at its own date, so the sums of an earlier one are not kept.
        var hasLineSums = !(isPrior && form.IsBalance());
        fullLineSums = new LineSumColumn(hasLineSums ? LineSums.Of(form, isSmall: false) : [], cells, isWholeForm);
        briefLineSums = new LineSumColumn(hasLineSums ? LineSums.Of(form, isSmall: true) : [], cells, isWholeForm);

        Sum[] Bind(Formula[] map) => Array.FindAll(
            Array.ConvertAll(map, formula => new Sum(formula, PartsOf(formula))), sum => isWholeForm || sum.Parts.Length > 0);

        Part[] PartsOf(Formula formula) =>
            Array.ConvertAll(Array.FindAll(formula.Terms, term => cells.ContainsKey(term.Line)), term => new Part(cells[term.Line], term));
    }

    public Form Form { get; }

    public bool IsPrior { get; }

    public IEnumerable<int> CellsOf(Item? item, bool isShort) =>
        (isShort ? brief : full).Where(sum => item is null || sum.Formula.Item == item).SelectMany(sum => sum.Parts)
            .Select(part => part.Cell);

    public IEnumerable<int> CellsOfLineSums(bool isShort) => (isShort ? briefLineSums : fullLineSums).Cells;

    public bool HasAnyLine(Cells cells) => cells.HasAny(all);

    public void Read(CellReader cells, bool isShort, decimal unit, int months, AmountsBuilder builder)
    {
        foreach (var (formula, parts) in isShort ? brief : full)
        {
            var (total, hasValue) = (0m, false);
            var hasLineNotGiven = false;
            foreach (var (cell, term) in parts)
            {
                var text = cells.Cells[cell];
                if (text.IsEmpty)
                    continue;
                if (cells.Number(cell, text) is not { } value)
                {
                    hasLineNotGiven |= NotGiven.IsAmount(text);
                    continue;
                }

                value = term.IsMagnitude ? Math.Abs(value) : value;
                (total, hasValue) = (term.IsSubtracted ? total - value : hasValue ? total + value : value, true);
            }

            // A blank line is 0, but one that says "n/a" is not.
            if (hasLineNotGiven && total == 0)
                continue;
            if (hasValue)
                cells.Set(builder, formula.Item, total, unit, months, parts[0].Cell);
            else if (!formula.NeedsValue)
                builder.Set(formula.Item, 0, months);
        }

        (isShort ? briefLineSums : fullLineSums).Read(cells, unit, months, builder);
    }

    private sealed record Sum(Formula Formula, Part[] Parts);

    private sealed record Part(int Cell, Term Term);
}
