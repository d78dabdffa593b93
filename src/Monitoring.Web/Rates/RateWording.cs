using Monitoring.Platform.Filings.Rates;
using Monitoring.Platform.Filings.Rates.Fetching;
using Monitoring.Web.Text;

namespace Monitoring.Web.Rates;

/// <summary>Words the changes of exchange rates, and the results of fetching them.</summary>
internal static class RateWording
{
    private const int CurrenciesNamed = 6;

    public static string Name(RateSource source) =>
        source == RateSource.Nbu ? T("National Bank of Ukraine") : T("European Central Bank");

    public static string Of(RateChange change) => change switch
    {
        { Origin: not null, Rate: { } rate } =>
            T("The rate of {0} on {1} was set to {2}.", change.Currencies[0], Show.Day(change.From), Show.Typed(rate)),
        { Origin: not null } => T(
            "Rates of {0}, from {1} to {2}. New: {3}. Corrected: {4}.", CurrenciesOf(change), Show.Day(change.From), Show.Day(change.To),
            Show.Count(change.Count - change.Restated), Show.Count(change.Restated)),
        { Currencies: [var currency] } when change.From == change.To =>
            T("The rate of {0} on {1} was removed.", currency, Show.Day(change.From)),
        { Currencies: [var currency] } => T(
            "Rates of {0} removed, from {1} to {2}: {3}.",
            currency, Show.Day(change.From), Show.Day(change.To), Show.Count(change.Count)),
        { Source: { } source } => T("Daily fetching was turned on: {0}.", Name(source)),
        _ => T("Daily fetching was turned off."),
    };

    public static string Of(FetchResult result, string homeCurrency) => result.Outcome switch
    {
        FetchOutcome.Done => T("It succeeded."),
        FetchOutcome.Empty => T("The source answered with no rates."),
        FetchOutcome.TimedOut => T("The source did not answer in time."),
        FetchOutcome.Unreachable => T("The source could not be reached."),
        FetchOutcome.HttpError => T("The source answered with error {0}.", result.HttpStatus),
        FetchOutcome.TooLarge => T("The source's answer was too large."),
        FetchOutcome.NoHomeCurrency => T("The source does not quote {0}.", homeCurrency),
        _ => T("The source's answer could not be read."),
    };

    private static string CurrenciesOf(RateChange change)
    {
        var named = string.Join(", ", change.Currencies.Take(CurrenciesNamed));
        var others = change.Currencies.Count - CurrenciesNamed;
        return others > 0 ? $"{named} (+{others})" : named;
    }
}
