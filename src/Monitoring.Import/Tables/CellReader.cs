using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>Reads numbers from cells, and gathers what is wrong with one statement's cells.</summary>
/// <param name="placeOf">A cell's header or element as written, and its row if that is not the statement's.</param>
/// <param name="marks">Asked only when a number does not show its own decimal mark.</param>
internal sealed class CellReader(Cells cells, Func<int, (string Column, int? Row)> placeOf, Lazy<DecimalMarks> marks)
{
    public static readonly UserMessage AmountTooLarge =
        UserMessage.Of("amount-too-large", "The amount is too large to be real. Check it and its unit.");

    private readonly List<Problem> faults = [];
    private readonly List<(int Cell, CurrencySign Sign)> signs = [];

    /// <summary>Whether an amount may carry its currency's sign. If so, <see cref="SettleCurrency"/> must follow each statement.</summary>
    public bool TakesCurrencySigns { get; init; }

    public Cells Cells => cells;

    public bool HasFaults => faults.Count > 0;

    /// <summary>Null if the cell is blank or at fault.</summary>
    public decimal? Number(int cell) => Number(cell, cells[cell]);

    /// <inheritdoc cref="Number(int)"/>
    /// <param name="text">The cell's, for a caller that has it already.</param>
    public decimal? Number(int cell, ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
            return null;
        return Numbers.TryParsePlain(text, out var plain) ? plain : Formatted(cell, text);
    }

    /// <summary>As <see cref="Number(int)"/>, but a faulty cell gives false, and is not held against the statement.</summary>
    public bool TryNumber(int cell, out decimal? number)
    {
        var faultsBefore = faults.Count;
        var text = cells[cell];
        number = Number(cell, text);
        if (faults.Count == faultsBefore)
            return number is not null || text.IsEmpty || !NotGiven.IsAmount(text);
        faults.RemoveAt(faultsBefore);
        return false;
    }

    public void Set(AmountsBuilder builder, Item item, decimal reported, decimal unit, int months, int cell)
    {
        if (AmountsBuilder.Scale(item, reported, unit) is { } amount)
            builder.Set(item, amount, months);
        else
            TooLarge(cell);
    }

    /// <summary>The cell's amount in currency units. Null if it is blank or at fault.</summary>
    public decimal? Scaled(int cell, Item item, decimal unit)
    {
        if (Number(cell) is not { } reported)
            return null;
        var amount = AmountsBuilder.Scale(item, reported, unit);
        if (amount is null)
            TooLarge(cell);
        return amount;
    }

    /// <summary>Notes that a cell's caption or header names a currency, as a sign in the cell would.</summary>
    /// <param name="currency">It may be <see cref="Measure.Foreign"/>.</param>
    public void NoteCurrency(int cell, string currency) =>
        signs.Add((cell, currency == Measure.Foreign ? CurrencySign.Dollar : new(currency, [currency])));

    /// <summary>Holds the currencies that the amounts carried against the statement's.</summary>
    /// <param name="isMarketValue">Shares may be quoted in any currency, so such a cell cannot tell the statement's.</param>
    /// <returns>The statement's currency: the one given, or else the one that its amounts show.</returns>
    public string? SettleCurrency(string? currency, Func<int, bool>? isMarketValue = null)
    {
        if (signs.Count == 0)
            return currency;

        currency ??= signs.Where(signed => isMarketValue?.Invoke(signed.Cell) != true)
            .Select(signed => signed.Sign.Codes).FirstOrDefault(codes => codes.Length == 1)?[0];
        var (cell, sign) = signs.Find(signed => !signed.Sign.Codes.Contains(currency));
        signs.Clear();
        if (sign is null)
            return currency;

        if (currency is null)
        {
            var message = UserMessage.Of(
                "amount-currency-unclear",
                $"This amount is in {sign.Written}, and that does not tell the statement's currency. Pass --currency.");
            Fault("unclear-currency", message, cell);
        }
        else
        {
            var message = UserMessage.Of(
                "amount-in-other-currency",
                $"This amount is in {sign.Written}, but its statement is in {currency}. Convert it, or leave it out.");
            Fault("bad-currency", message, cell);
        }

        return currency;
    }

    /// <param name="cell">Negative if there is no such column.</param>
    public void Fault(string code, UserMessage message, int cell = -1)
    {
        var (column, row) = cell < 0 ? default : placeOf(cell);
        var fault =
            new Problem(Severity.Refused, code, message) { Column = column, Row = row, Value = cell < 0 ? null : Excerpt.Of(cells[cell]) };
        if (!faults.Contains(fault))
            faults.Add(fault);
    }

    public void Forget() => faults.Clear();

    /// <summary>Refuses the statement for the faults gathered.</summary>
    public void Refuse(Intake intake, string file, int? row, string? enterprise, string? period)
    {
        Report(intake, file, row, enterprise, period);
        intake.CountRefused();
    }

    /// <summary>Reports the faults gathered, for a statement that is counted elsewhere.</summary>
    public void Report(Intake intake, string file, int? row, string? enterprise, string? period)
    {
        foreach (var fault in faults)
            intake.Report(fault with { File = file, Row = fault.Row ?? row, Enterprise = Excerpt.Of(enterprise), Period = period });
        faults.Clear();
    }

    private decimal? Formatted(int cell, ReadOnlySpan<char> text)
    {
        var kind = Numbers.Parse(text, cells.IsNumber(cell) ? DecimalMark.Point : null, out var value);
        if (kind == NumberKind.NotANumber && TakesCurrencySigns && CurrencySign.In(text.ToString(), out var number) is { } sign)
        {
            signs.Add((cell, sign));
            text = number;
            kind = Numbers.Parse(text, null, out value);
        }

        if (kind == NumberKind.Ambiguous)
            kind = Numbers.Parse(text, text.Contains(',') ? marks.Value.ForComma : marks.Value.ForPoint, out value);

        if (kind == NumberKind.Number && Math.Abs(value) <= AmountsBuilder.Limit)
            return value;
        if (kind == NumberKind.Number)
            TooLarge(cell);
        else if (kind == NumberKind.NotANumber)
            Fault(
                "not-a-number",
                UserMessage.Of(
                    "not-a-number",
                    $"'{Excerpt.Of(text)}' is not a number. Leave the cell empty if the amount is not known."),
                cell);
        else if (kind == NumberKind.Ambiguous)
            Fault(
                "ambiguous-number",
                UserMessage.Of(
                    "number-ambiguous",
                    $"'{Excerpt.Of(text)}' may have decimals or thousands, and the rest of the file does not "
                    + $"settle which. Say which is the decimal mark with --decimal comma or --decimal point."),
                cell);
        return null;
    }

    private void TooLarge(int cell) => Fault("too-large", AmountTooLarge, cell);
}
