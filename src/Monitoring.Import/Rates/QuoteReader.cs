using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Rates;

/// <summary>Reads the rows below a table's header into quotes, and refuses each rate that is at fault.</summary>
internal sealed class QuoteReader(Table table, RateHeader header, Rows rows, DateOnly today, Intake intake)
{
    private static readonly string[] NotAvailable = ["", "N/A", "NA", "-", "–", "—"];

    private readonly List<Quote> quotes = [];
    private DecimalMarks? marks;

    /// <param name="room">How many more rates the import may have.</param>
    public List<Quote> ReadAll(int room)
    {
        while (rows.NextFilled(intake.Cancellation))
        {
            ReadRow();
            if (quotes.Count > room)
            {
                throw new UnreadableFileException(
                    "too-large", UserMessage.Of("too-many-rates", "There are more than a million rates. Send them in parts."));
            }
        }
        return quotes;
    }

    private void ReadRow()
    {
        if ((rows.Fault ?? ShapeFault()) is { } fault)
        {
            Refuse("bad-row", fault, RateHeader.Absent);
            return;
        }

        if (ReadDate() is not { } date)
            return;
        if (header.HasRowForEachRate)
        {
            ReadSingleRate(date);
            return;
        }

        foreach (var column in header.CurrencyColumns)
        {
            var isGiven = !NotAvailable.Contains(rows[column].Trim().ToString(), StringComparer.OrdinalIgnoreCase);
            if (isGiven && ReadNumber(column) is { } rate)
                Add(date, header.Cells[column], rate, column);
        }
    }

    /// <summary>With a cell too many or too few, a number would be taken for part of a rate, or for another currency's.</summary>
    private UserMessage? ShapeFault()
    {
        if (!rows.CanShift)
            return null;

        var width = Array.FindLastIndex(header.Cells, cell => cell.Length > 0) + 1;
        if (!rows.IsBlankFrom(width))
            return UserMessage.Of("row-wider-than-header", "The row has more cells than the header.");
        if (!header.HasRowForEachRate && IsShort(width))
            return UserMessage.Of("rates-row-short", "The row has fewer cells than the header.");
        return null;
    }

    /// <summary>The European Central Bank ends each line with a comma. A row may lack it, but it must not pass for the last rate.</summary>
    private bool IsShort(int width) => rows.Count < header.Cells.Length && rows.IsBlank(width - 1);

    private DateOnly? ReadDate()
    {
        var text = Excerpt.Of(rows[header.Date].Trim()) ?? "";
        var day = Dates.OfDayCount(text, table.CountsDaysFrom1904)
            ?? Dates.DayOf(text.ToLowerInvariant().Replace('і', 'i').TrimEnd('р', '.', ' '));
        if (day is not { } date)
        {
            var message = UserMessage.Of("not-a-date", "This is not a date, or can be read in two ways. Write it as 2024-03-31.");
            Refuse("bad-date", message, header.Date);
            return null;
        }

        if (RateChecks.OfDate(date, today) is not { } fault)
            return date;
        Refuse("bad-date", fault, header.Date);
        return null;
    }

    private void ReadSingleRate(DateOnly date)
    {
        var currency = Excerpt.Of(rows[header.Currency].Trim())?.ToUpperInvariant();
        if (RateChecks.OfCurrency(currency) is { } fault)
        {
            Refuse("bad-currency", fault, header.Currency);
            return;
        }

        if (ReadUnits() is not { } units || ReadNumber(header.Rate) is not { } rate)
            return;
        Add(date, string.Intern(currency!), rate / units, header.Rate);
    }

    private decimal? ReadUnits()
    {
        if (header.Units == RateHeader.Absent || rows.IsBlank(header.Units))
            return 1;

        var kind = Numbers.Parse(rows[header.Units], mark: null, out var units);
        if (kind == NumberKind.Number && units >= 1 && decimal.IsInteger(units))
            return units;
        Refuse("bad-units", UserMessage.Of("rate-units-invalid", "The count of units must be a whole number above 0."), header.Units);
        return null;
    }

    private decimal? ReadNumber(int column)
    {
        var text = rows[column];
        var kind = Numbers.Parse(text, rows.IsNumber(column) ? DecimalMark.Point : null, out var value);
        if (kind == NumberKind.Ambiguous)
        {
            marks ??= DecimalMarks.Survey(WrittenRates(), stated: null, table.ExpectsPoints);
            kind = Numbers.Parse(text, text.Contains(',') ? marks.ForComma : marks.ForPoint, out value);
        }

        if (kind == NumberKind.Number)
            return value;

        var message = kind == NumberKind.Ambiguous
            ? UserMessage.Of("rate-ambiguous", "This may have decimals or thousands. Write it with four decimals.")
            : UserMessage.Of("rate-not-a-number", "The rate is missing, or is not a number.");
        Refuse("bad-rate", message, column);
        return null;
    }

    private IEnumerable<string> WrittenRates()
    {
        using var again = table.Open();
        var columns = header.RateColumns;
        while (again.NextFilled(intake.Cancellation))
        {
            foreach (var column in columns.Where(column => !again.IsNumber(column)))
                yield return again[column].ToString();
        }
    }

    private void Add(DateOnly date, string currency, decimal rate, int column)
    {
        if (RateChecks.OfRate(rate) is { } fault)
            Refuse("bad-rate", fault, column);
        else
            quotes.Add(new Quote(date, currency, rate, table.Name, rows.Number));
    }

    private void Refuse(string code, UserMessage message, int column)
    {
        var problem = new Problem(Severity.Refused, code, message) { File = table.Name, Row = rows.Number };
        if (column != RateHeader.Absent)
            problem = problem with { Column = Excerpt.Of(header.Cells[column]), Value = Excerpt.Of(rows[column]) };
        intake.Report(problem);
        intake.CountRefused();
    }
}
