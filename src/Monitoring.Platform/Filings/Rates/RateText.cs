using System.Globalization;
using System.Text;
using Monitoring.Analysis.Currencies;

namespace Monitoring.Platform.Filings.Rates;

/// <summary>
/// One currency's rates as an event stores them. Each run of consecutive days is its first date and then the rates, as in
/// <c>2024-03-28=42,42.1 2024-04-01=42.3</c>. A bank's whole history would take four times the room as JSON objects.
/// </summary>
internal static class RateText
{
    private const string DateFormat = "yyyy-MM-dd";
    private const string RateFormat = "0.############################";

    public static string Write(IEnumerable<DatedRate> rates)
    {
        var text = new StringBuilder();
        DateOnly? previous = null;
        foreach (var (date, _, rate) in rates.OrderBy(rate => rate.Date))
        {
            if (previous?.AddDays(1) == date)
                text.Append(',');
            else
                text.Append(' ').Append(date.ToString(DateFormat, CultureInfo.InvariantCulture)).Append('=');
            text.Append(rate.ToString(RateFormat, CultureInfo.InvariantCulture));
            previous = date;
        }
        return text.ToString().TrimStart();
    }

    /// <exception cref="FormatException">The text is damaged.</exception>
    public static IEnumerable<DatedRate> Read(string currency, string text)
    {
        foreach (var run in text.Split(' '))
        {
            if (run.Split('=') is not [var first, var rates])
                throw new FormatException("A run of rates must be a date, '=' and the rates.");

            var date = DateOnly.ParseExact(first, DateFormat, CultureInfo.InvariantCulture);
            foreach (var written in rates.Split(','))
            {
                var rate = decimal.Parse(written, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture);
                if ((RateChecks.OfCurrency(currency) ?? RateChecks.OfRate(rate)) is { } fault)
                    throw new FormatException(fault.Text);
                yield return new DatedRate(date, currency, rate);
                date = date.AddDays(1);
            }
        }
    }
}
