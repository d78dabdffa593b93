using Monitoring.Analysis.Messages;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>The unit and currency of each row. They are worked out again only when their cells change.</summary>
internal sealed class RowMeasure(CellReader reader, RowLabels labels, Layout layout, TableMeasure table, ReadOptions options)
{
    public static readonly UserMessage BadUnit =
        UserMessage.Of("unit-not-positive", "The unit must be a number above 0, such as 1 or 1000.");

    private (string? Unit, string? Currency)? written;
    private (decimal Unit, string? Currency) known;

    public (decimal Unit, string? Currency) Read()
    {
        var cells = (Unit: labels.Text(Field.Unit), Currency: labels.Text(Field.Currency));
        if (cells == written)
            return known;
        var measure = cells.Unit is null ? null
            : cells.Unit.Any(char.IsDigit) && !cells.Unit.Any(char.IsLetter) ? new(reader.Number(layout[Field.Unit]), null)
            : Units.Named(cells.Unit) ?? new(cells.Unit.Any(char.IsDigit) ? reader.Number(layout[Field.Unit]) : 0, null);
        known = (UnitOf(measure), CurrencyOf(measure?.Currency, cells.Currency));
        written = reader.HasFaults ? null : cells;
        return known;
    }

    private decimal UnitOf(Measure? measure)
    {
        if (measure?.Unit is not { } unit)
            return table.Unit;
        if (unit is <= 0 or > Units.Largest)
            reader.Fault("bad-unit", BadUnit, layout[Field.Unit]);
        else if (table.HeaderUnit is { } headed && headed != unit)
            reader.Fault(
                "bad-unit",
                UserMessage.Of(
                    "unit-differs-from-headers",
                    $"The unit is {unit} here, but {headed} in the headers. Keep the right one."),
                layout[Field.Unit]);
        else
            return unit;
        return 1;
    }

    private string? CurrencyOf(string? inUnit, string? inColumn)
    {
        var currency = inColumn;
        foreach (var named in (ReadOnlySpan<string?>)[inUnit, table.HeaderCurrency, inColumn ?? inUnit ?? table.Currency])
        {
            if (named is null)
                continue;
            var code = Measure.Settle(named, currency ?? options.Currency);
            if (code is null)
                reader.Fault("unclear-currency", Measure.ForeignAdvice, layout[Field.Unit]);
            else if ((currency ??= code) != code)
                reader.Fault(
                    "bad-currency",
                    UserMessage.Of(
                        "two-currencies",
                        $"The amounts are said to be both in {currency} and in {code}. Keep the right one."),
                    layout[inColumn is null ? Field.Unit : Field.Currency]);
        }

        return currency;
    }
}
