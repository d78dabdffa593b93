using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Rates;

/// <summary>The columns of a table of rates. It has either a row for each currency and day, or a column for each currency.</summary>
internal sealed class RateHeader
{
    public const int Absent = -1;

    private static readonly string[] DateNames = Keys("exchangedate|startdate|date|дата|day|день|rate date|дата курсу");
    private static readonly string[] NationalBankCurrencyNames = Keys("cc|CurrencyCodeL|Код літерний|Letter code");

    private static readonly string[] CurrencyNames =
        [.. NationalBankCurrencyNames, .. Keys("currency|валюта|currency code|код валюти|ccy")];

    private static readonly string[] NationalBankRateNames =
        Keys("Офіційний курс гривні, грн|Офіційний курс|Official hrivnya exchange rates, UAH|Official hryvnia exchange rates, UAH");

    private static readonly string[] RateNames = [.. NationalBankRateNames, .. Keys("rate|курс|exchange rate|курс валюти")];
    private static readonly string[] UnitNames = Keys("units|unit|Кількість одиниць|Кількість одиниць валюти|одиниць|nominal");

    private readonly string[] keys;

    private RateHeader(string[] cells)
    {
        Cells = cells;
        keys = Array.ConvertAll(cells, cell => Heading.KeyOf(Excerpt.Of(cell) ?? ""));
        Date = ColumnOf(DateNames);
        Currency = ColumnOf(CurrencyNames);
        Units = ColumnOf(UnitNames);

        // Only the National Bank calls a rate an amount. In any other table that is a sum of money.
        Rate = keys.Contains("currencycodel") ? ColumnOf(["amount"]) : ColumnOf(RateNames);
        CurrencyColumns = [.. Enumerable.Range(0, cells.Length).Where(column => column != Date && Labels.IsCurrency(cells[column]))];
    }

    public string[] Cells { get; }

    public int Date { get; }

    public int Currency { get; }

    public int Rate { get; }

    public int Units { get; }

    /// <summary>Those that are headed by a currency's code.</summary>
    public int[] CurrencyColumns { get; }

    public bool HasRowForEachRate => Currency != Absent && Rate != Absent;

    /// <summary>The columns that hold rates.</summary>
    public int[] RateColumns => HasRowForEachRate ? [Rate] : CurrencyColumns;

    /// <summary>Null for a plain table, whose rates are in the home currency.</summary>
    public Quotation? Bank
    {
        get
        {
            if (!HasRowForEachRate)
                return Quotation.EuropeanCentralBank;
            var isNationalBank = NationalBankCurrencyNames.Contains(keys[Currency]) || NationalBankRateNames.Contains(keys[Rate]);
            return isNationalBank ? Quotation.NationalBank : null;
        }
    }

    /// <summary>A table with a column for each currency names nothing but days and currencies, unlike one of statements.</summary>
    private bool HasColumnForEachCurrency =>
        CurrencyColumns.Length > 0 && CurrencyColumns.Length + 1 == Cells.Count(cell => cell.Length > 0);

    /// <summary>Moves to the header's row.</summary>
    public static RateHeader Find(Rows rows, CancellationToken cancellation)
    {
        for (var tried = 0; tried < SheetRouter.HeadRows && rows.NextFilled(cancellation); tried++)
        {
            if (!rows.IsBlankFrom(Limits.Columns))
                throw Limits.TooManyColumns();

            var header = new RateHeader(rows.ToArray());
            if (header.Date == Absent)
                continue;
            if (header.HasRowForEachRate)
                return header;
            if (header.HasColumnForEachCurrency)
                return header.Cells.Contains(Quotation.EuropeanCentralBank.Base) ? throw UnknownBase() : header;
        }

        throw new UnreadableFileException(
            Formats.Unknown,
            UserMessage.Of(
                "no-rates-header",
                "No header was found. A table of exchange rates needs the columns date, currency and rate. "
                + "The files of the European Central Bank and the National Bank of Ukraine are read as published."));
    }

    private static UnreadableFileException UnknownBase() => new(
        "unclear-base",
        UserMessage.Of(
            "rates-base-unclear",
            "A column for each currency is read as units for one euro, but this table has a column EUR. "
            + "Use the columns date, currency and rate."));

    private static string[] Keys(string names) => [.. names.Split('|').Select(Heading.KeyOf)];

    /// <summary>The first of the names that the header has decides.</summary>
    private int ColumnOf(string[] names) =>
        names.Select(name => Array.IndexOf(keys, name)).FirstOrDefault(column => column >= 0, Absent);
}
