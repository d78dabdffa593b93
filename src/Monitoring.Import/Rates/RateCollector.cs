using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Rates;

/// <summary>Gathers the rates of an import's tables, and compares each with those of the days around it.</summary>
internal sealed class RateCollector(ExchangeRates known, DateOnly today)
{
    private readonly Dictionary<(string Currency, DateOnly Date), Quote> found = [];

    /// <param name="bank">Null if the header is to say whose table it is.</param>
    public void Read(Table table, Quotation? bank, Intake intake)
    {
        using var rows = table.Open();
        var header = RateHeader.Find(rows, intake.Cancellation);
        var quotes = new QuoteReader(table, header, rows, today, intake).ReadAll(room: RateTable.MaxRates - found.Count);
        var rates = new Crossing(known.HomeCurrency, intake).ToHomeCurrency(quotes, bank ?? header.Bank);

        // The bank's own files start with these two. Any other such table may be someone's own, with the rates the other way round.
        if (!header.HasRowForEachRate && header.Cells is not [_, "USD", "JPY", ..])
        {
            var message = UserMessage.Of(
                "rates-read-as-ecb", "This was read as the European Central Bank's layout: each currency's units for one euro.");
            intake.Notice(table.Name, "units-for-one-euro", message);
        }

        // Nothing is kept until now, since a file that turns out to be damaged must leave nothing behind.
        foreach (var rate in rates)
            Keep(rate, intake);
    }

    /// <summary>The rates by currency and then day, without those that their neighbours show to be slips.</summary>
    public List<DatedRate> Finish(Intake intake)
    {
        var rates = new List<DatedRate>(found.Count);
        foreach (var currency in found.Values.GroupBy(quote => quote.Currency).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            intake.Cancellation.ThrowIfCancellationRequested();
            var stored = known.DaysOf(currency.Key).Where(day => !IsNew(day));
            var days = stored.Concat(currency.Select(quote => quote.AsDatedRate)).OrderBy(day => day.Date).ToList();
            rates.AddRange(NewRatesAmong(days, intake));
        }
        return rates;
    }

    /// <summary>A rate that is far from both its neighbours, while they agree, is no devaluation.</summary>
    private static UserMessage? AsSlip(DatedRate? before, DatedRate rate, DatedRate? after)
    {
        if (before is not { } earlier || after is not { } later || RateChecks.AreFarApart(earlier.Rate, later.Rate))
            return null;
        return RateChecks.OfJump(rate, later) is null ? null : RateChecks.OfJump(rate, earlier);
    }

    /// <param name="days">One currency's stored and new rates, oldest first.</param>
    private IEnumerable<DatedRate> NewRatesAmong(List<DatedRate> days, Intake intake)
    {
        DatedRate? before = null;
        for (var i = 0; i < days.Count; i++)
        {
            var rate = days[i];
            DatedRate? after = i + 1 < days.Count ? days[i + 1] : null;
            if (found.TryGetValue((rate.Currency, rate.Date), out var quote))
            {
                if (AsSlip(before, rate, after) is { } slip)
                {
                    intake.Report(quote.ToProblem(Severity.Refused, "bad-rate", slip));
                    intake.CountRefused();
                    continue;
                }

                // The first rate is compared with the next only if that is stored, since a new one gets the flag itself.
                var neighbour = before ?? (IsNew(after) ? null : after);
                if (neighbour is not null && RateChecks.OfJump(rate, neighbour.Value) is { } jump)
                    intake.Report(quote.ToProblem(Severity.Flagged, "rate-jump", jump));
                yield return rate;
            }
            before = rate;
        }
    }

    private bool IsNew(DatedRate? rate) => rate is { } day && found.ContainsKey((day.Currency, day.Date));

    private void Keep(Quote quote, Intake intake)
    {
        var key = (quote.Currency, quote.Date);
        if (found.TryGetValue(key, out var earlier) && earlier.File == quote.File && earlier.Rate != quote.Rate)
        {
            var message = UserMessage.Of(
                "rate-given-twice", $"Row {earlier.Row} gives another rate of {quote.Currency} for this day. The later one counts.");
            intake.Report(quote.ToProblem(Severity.Flagged, "two-rates", message));
        }
        found[key] = quote;
    }
}
