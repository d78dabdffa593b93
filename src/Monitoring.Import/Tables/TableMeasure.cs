using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>The unit and currency of a table's rows, from its headers, its row of units, its titles and the options.</summary>
internal sealed class TableMeasure
{
    private readonly string file;
    private readonly Layout layout;
    private readonly Intake intake;

    /// <param name="unitRow">The row of units under the header, if there is one.</param>
    public TableMeasure(string file, Layout layout, IEnumerable<HeadRow> titleRows, string[]? unitRow, Intake intake)
    {
        (this.file, this.layout, this.intake) = (file, layout, intake);
        var titles = titleRows.Select(row => (Row: row.Number, Measure: Measure.InTitle(row.Cells))).ToList();
        var money = MoneyCells(layout).ToList();
        var stated = money.Select(cell => (Cell: cell, Measure: Stated(cell, unitRow)))
            .Where(column => column.Measure is not null).ToList();
        ColumnUnits = new decimal?[layout.Headers.Length];
        stated.ForEach(column => ColumnUnits[column.Cell] = column.Measure!.Unit);

        var units = stated.Select(column => column.Measure!.Unit).Distinct().ToList();
        if (units.Count > 1 && layout.Forms is not null)
            throw new UnreadableFileException(
                "bad-unit",
                UserMessage.Of("line-units-differ", "The columns of line codes are in different units. Bring them to one."));
        HeaderUnit = units is [var only] && (layout.Forms is not null || stated.Count == money.Count) ? only : null;
        if (HeaderUnit is null && stated.Count > 0 && stated.Count < money.Count && layout[Field.Unit] < 0 && intake.Options.Unit is null)
        {
            var header = Excerpt.Of(layout.Headers[money.Find(cell => ColumnUnits[cell] is null)]);
            throw new UnreadableFileException(
                "unclear-unit",
                UserMessage.Of(
                    "column-without-unit",
                    $"Some columns name their unit, but '{header}' does not. Name it there too, or pass --unit."));
        }

        Unit = HeaderUnit ?? (stated.Count > 0 ? intake.Options.Unit ?? 1 : UnitUnder(titles));
        var inHeaders = OnlyCurrency(stated.Select(column => column.Measure!));
        var naming = stated.Where(column => column.Measure!.Currency is not null).Select(column => column.Cell).ToList();

        // A currency over only some columns says nothing of the others, so it is held against each statement's.
        var speaksForAll = naming.Count == money.Count || (layout.Forms is not null && naming.Contains(money.Min()));
        HeaderCurrency = speaksForAll ? inHeaders : null;
        ColumnCurrencies = speaksForAll ? [] : [.. naming.Select(cell => (cell, inHeaders!))];
        var named = HeaderCurrency ?? OnlyCurrency(titles.Select(title => title.Measure));
        Currency = named ?? (layout.Forms is null ? intake.Options.Currency : Lines.Currency);
        if (layout.Forms is not null)
            StatutoryDefaults.ReportIgnored(
                file, intake, layout[Field.Unit] < 0 && Unit == Lines.Unit, layout[Field.Currency] < 0 && named is null,
                layout[Field.Months] < 0);
    }

    /// <summary>For a row that names none.</summary>
    public decimal Unit { get; }

    /// <summary>For a row that names none. It may be <see cref="Measure.Foreign"/>.</summary>
    public string? Currency { get; }

    /// <summary>The unit that the headers give to every amount, which no row may contradict.</summary>
    public decimal? HeaderUnit { get; }

    public string? HeaderCurrency { get; }

    /// <summary>The columns that name a currency, if others do not.</summary>
    public (int Cell, string Currency)[] ColumnCurrencies { get; }

    /// <summary>By column; null where the header names none.</summary>
    public decimal?[] ColumnUnits { get; }

    /// <summary>Whether a row has units in place of amounts.</summary>
    public static bool IsUnitRow(Cells row, Layout layout)
    {
        var texts = MoneyCells(layout).Select(cell => row[cell].Trim().ToString()).Where(text => text.Length > 0).ToList();
        return !texts.Exists(text => Numbers.Parse(text, DecimalMark.Point, out _) == NumberKind.Number && text.Any(char.IsDigit))
            && texts.Exists(text => Measure.Of(text) is not null);
    }

    private static IEnumerable<int> MoneyCells(Layout layout) =>
        layout.AmountCells.Except(layout.Items.Where(cell => cell.Item == Item.Headcount).Select(cell => cell.Cell));

    private static string? OnlyCurrency(IEnumerable<Measure> measures)
    {
        var named = measures.Select(measure => measure.Currency).OfType<string>().Distinct().ToList();
        if (named.Count <= 1)
            return named.FirstOrDefault();

        var foreign = MessageArgument.From(UserMessage.Of("foreign-currency", "a foreign one"));
        var listed = named.Select(code => code == Measure.Foreign ? foreign : MessageArgument.From(code));
        throw new UnreadableFileException(
            "bad-currency",
            UserMessage.Of(
                "several-currencies-in-table",
                $"The titles or headers name several currencies: {listed}. A statement has one."));
    }

    private Measure? Stated(int cell, string[]? unitRow) =>
        (cell < unitRow?.Length ? Measure.Of(unitRow[cell]) : null) ?? layout.Measures[cell];

    /// <summary>No option changes the unit of line codes, so there the title's is applied. Elsewhere it is only pointed out.</summary>
    private decimal UnitUnder(List<(int Row, Measure Measure)> titles)
    {
        var assumed = layout.Forms is null ? intake.Options.Unit ?? 1 : Lines.Unit;
        var named = titles.Where(title => title.Measure.Unit is not null).DistinctBy(title => title.Measure.Unit).ToList();
        var applied = layout.Forms is not null && named is [var only] ? only.Measure.Unit!.Value : assumed;
        foreach (var (row, (unit, _)) in named.Where(title => title.Measure.Unit != assumed && layout[Field.Unit] < 0))
        {
            var code = layout.Forms is null ? "unit-in-title" : "unusual-unit";
            intake.Report(new(Severity.Flagged, code, UnitInTitle(unit, applied)) { File = file, Row = row });
        }

        return applied;
    }

    private UserMessage UnitInTitle(decimal? unit, decimal applied)
    {
        if (layout.Forms is null)
        {
            return UserMessage.Of(
                "title-unit-needs-option",
                $"The title speaks of a unit of {unit}, but the amounts were read with a unit of {applied}. "
                + $"If it is right, pass --unit {unit}.");
        }

        return unit == applied
            ? UserMessage.Of(
                "unit-taken-from-title",
                $"The amounts were read with a unit of {unit}, as the title says, "
                + $"though line codes are usually in thousands. If that is wrong, add a column 'unit'.")
            : UserMessage.Of(
                "title-unit-needs-column",
                $"The title speaks of a unit of {unit}, but the amounts were read with a unit of {applied}. "
                + $"If it is right, add a column 'unit'.");
    }
}
