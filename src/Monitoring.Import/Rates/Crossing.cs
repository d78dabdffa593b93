using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;

namespace Monitoring.Import.Rates;

/// <summary>Turns one table's quotes into rates in the home currency, through the table's base and day by day.</summary>
internal sealed class Crossing(string home, Intake intake)
{
    /// <summary>Banks publish at most eight digits, so this loses nothing, and keeps a quotient from taking 28.</summary>
    private const int SignificantDigits = 10;

    /// <param name="bank">Null for a plain table.</param>
    public List<Quote> ToHomeCurrency(List<Quote> quotes, Quotation? bank)
    {
        if (bank is null)
            ThrowIfInAnotherCurrency(quotes);

        var quotation = bank ?? new Quotation(home, IsInverse: false);
        var foreign = WithoutBase(quotes, quotation.Base);
        var rates = quotation.Base == home
            ? foreign.ConvertAll(quote => quote with { Rate = quotation.IsInverse ? 1 / quote.Rate : quote.Rate })
            : Cross(foreign, quotation);
        return [.. rates.Where(IsReal).Select(quote => quote with { Rate = Rounded(quote.Rate) })];
    }

    private static decimal Rounded(decimal rate)
    {
        var wholeDigits = (int)Math.Floor(Math.Log10((double)rate)) + 1;
        return Math.Round(rate, Math.Max(0, SignificantDigits - wholeDigits));
    }

    /// <summary>A plain table does not name its base. One that gives the home currency a rate on most days must have another.</summary>
    private void ThrowIfInAnotherCurrency(List<Quote> quotes)
    {
        var days = quotes.DistinctBy(quote => quote.Date).Count();
        var daysOfHome = quotes.Where(quote => quote.Currency == home && quote.Rate != 1).DistinctBy(quote => quote.Date).Count();
        if (daysOfHome < 2 || daysOfHome * 2 <= days)
            return;

        throw new UnreadableFileException(
            "other-base",
            UserMessage.Of(
                "rates-in-another-currency",
                $"The table gives rates for {home}, so it is in some other currency. Each rate must be {home} for one unit."));
    }

    private List<Quote> WithoutBase(List<Quote> quotes, string baseCurrency)
    {
        foreach (var quote in quotes.Where(quote => quote.Currency == baseCurrency && quote.Rate != 1))
            Refuse(quote, "bad-currency", RateChecks.OfHomeCurrency(baseCurrency));
        return quotes.FindAll(quote => quote.Currency != baseCurrency);
    }

    private List<Quote> Cross(List<Quote> quotes, Quotation quotation)
    {
        var homeByDay = new Dictionary<DateOnly, decimal>();
        foreach (var quote in quotes.Where(quote => quote.Currency == home))
            homeByDay[quote.Date] = quote.Rate;
        if (homeByDay.Count == 0 && quotes.Count > 0)
            throw NoHomeCurrency(quotation);

        var crossed = new List<Quote>();
        var skippedDays = new HashSet<DateOnly>();
        foreach (var quote in quotes)
        {
            if (!homeByDay.TryGetValue(quote.Date, out var ofHome))
            {
                skippedDays.Add(quote.Date);
                continue;
            }

            // The quote of the home currency gives the rate of the base, which is 1 against itself.
            var other = quote.Currency == home ? quote with { Currency = quotation.Base, Rate = 1 } : quote;
            crossed.Add(other with { Rate = quotation.IsInverse ? ofHome / other.Rate : other.Rate / ofHome });
        }

        if (skippedDays.Count > 0)
        {
            var message = UserMessage.Of(
                "rates-days-skipped",
                $"Days left out because they have no rate of {home}: {skippedDays.Count}, "
                + $"from {skippedDays.Min():O} to {skippedDays.Max():O}.");
            intake.Notice(quotes[0].File, "no-home-currency", message);
        }
        return crossed;
    }

    private UnreadableFileException NoHomeCurrency(Quotation quotation) => new(
        "no-home-currency",
        UserMessage.Of(
            "rates-lack-home-currency",
            $"The file's rates are against {quotation.Base}, and it has none for {home}, so it cannot give rates in {home}. "
            + $"Use a source that quotes {home}, or a table with the columns date, currency and rate."));

    private bool IsReal(Quote quote)
    {
        if (RateChecks.OfRate(quote.Rate) is not { } fault)
            return true;
        Refuse(quote, "bad-rate", fault);
        return false;
    }

    private void Refuse(Quote quote, string code, UserMessage message)
    {
        intake.Report(quote.ToProblem(Severity.Refused, code, message) with { Value = quote.Currency });
        intake.CountRefused();
    }
}
