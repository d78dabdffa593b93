using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;

namespace Monitoring.Import.Rates;

/// <summary>
/// Exchange rates read from files: a plain table of <c>date</c>, <c>currency</c> and <c>rate</c>, or what the European Central Bank or
/// the National Bank of Ukraine publishes.
/// </summary>
/// <param name="Rates">In the home currency for one unit. There is one for each currency and day, and the last given counts.</param>
/// <param name="Refused">How many rates.</param>
public sealed record RateTable(IReadOnlyList<DatedRate> Rates, IReadOnlyList<Problem> Problems, int Refused, bool HasUnreadableFile)
{
    /// <summary>The limit for one import. The whole history of the European Central Bank is about a fifth of it.</summary>
    public const int MaxRates = 1_000_000;

    /// <param name="known">Gives the home currency, and the rates beside which a new one may prove to be a slip.</param>
    public static RateTable Read(
        IReadOnlyList<InputFile> files, ExchangeRates known, DateOnly today, CancellationToken cancellation = default)
    {
        var collector = new RateCollector(known, today);
        using var intake = new Intake(new ReadOptions(), Limits.Stated, cancellation)
        {
            OtherTableReader = (table, into) => collector.Read(table, bank: null, into),
            OtherFormat = RateXml.FormatFor(collector),
        };
        foreach (var file in files)
            Formats.Read(file, intake);

        var rates = collector.Finish(intake);
        using var contents = intake.Finish();
        if (rates.Count + contents.Refused > 0 || contents.HasUnreadableFile)
            return new RateTable(rates, contents.Problems, contents.Refused, contents.HasUnreadableFile);

        var none = new Problem(Severity.Refused, "no-rates", UserMessage.Of("no-rates-in-files", "No exchange rate was found."));
        return new RateTable([], [.. contents.Problems, none], Refused: 0, HasUnreadableFile: true);
    }
}
