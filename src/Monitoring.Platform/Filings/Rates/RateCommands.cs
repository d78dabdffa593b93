using Marten;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Import.Rates;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Rates;

/// <param name="Rate">The tenant's currency for one unit.</param>
public sealed record RateBody(decimal? Rate);

/// <summary>Imports, types and removes exchange rates. Each is stored whole before it is answered, and can safely be repeated.</summary>
public static class RateCommands
{
    public const int MaxBytes = 50_000_000;
    private const int ProblemsShown = 1_000;

    /// <param name="wait">Answer only when totals and lists reflect it.</param>
    public static async Task<Answer<RateCounts>> ImportAsync(
        IAsyncEnumerable<IncomingFile> files, Requires<Can.Analyse> access, StoredRates stored, IScoringProgress progress,
        TimeProvider clock, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var given = await SmallFiles.ReadAsync(files, MaxBytes, cancellation);
        if (given.Failed)
            return given.Failure;

        var inputs = given.Value.ConvertAll(file => new InputFile(file.Name, () => new MemoryStream(file.Bytes, writable: false)));
        var known = await stored.AsOfAsync(caller.Tenant, AsOf.Latest, cancellation);
        var table = RateTable.Read(inputs, known, TodayBy(clock), cancellation);
        if (table is { HasUnreadableFile: true, Rates: [] })
            return Failure.Invalid([.. table.Problems.Select(AsFinding)]);

        var counts = await RecordAsync(table.Rates, RateOrigin.File, caller, stored, cancellation);
        if (counts.Failed)
            return counts;

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return counts.Value with { Refused = table.Refused, Problems = [.. table.Problems.Take(ProblemsShown)] };
    }

    /// <param name="wait">Answer only when totals and lists reflect it.</param>
    public static async Task<Answer<RateCounts>> SetAsync(
        string currency, DateOnly date, RateBody body, Requires<Can.Analyse> access, StoredRates stored, IScoringProgress progress,
        TimeProvider clock, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var known = await stored.AsOfAsync(caller.Tenant, AsOf.Latest, cancellation);
        var rate = new DatedRate(date, currency.ToUpperInvariant(), body.Rate ?? 0);
        if (FaultOf(rate, known.HomeCurrency, TodayBy(clock)) is { } fault)
            return fault;

        var counts = await RecordAsync([rate], RateOrigin.Typed, caller, stored, cancellation);
        if (counts.Failed)
            return counts;

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return counts.Value with { Problems = JumpsOf(rate, known) };
    }

    /// <param name="to">Removes the days after <c>date</c> too, up to and including this one.</param>
    /// <param name="wait">Answer only when totals and lists reflect it.</param>
    public static async Task<Answer<Done>> RemoveAsync(
        string currency, DateOnly date, Requires<Can.Analyse> access, StoredRates stored, IScoringProgress progress,
        CancellationToken cancellation, DateOnly? to = null, bool wait = false)
    {
        var caller = access.Check();
        var code = currency.ToUpperInvariant();
        var last = to ?? date;
        await using (var writer = await stored.BeginWriteAsync(caller.Tenant, cancellation))
        {
            var count = writer.Current.DaysOf(code).Count(day => day.Date >= date && day.Date <= last);
            if (count == 0)
                return Failure.NotFound("no-such-rate", "There is no rate of that currency and date.");

            writer.Append(new RatesRemoved(code, date, last, count) { By = caller.Author });
            await writer.CommitAsync(cancellation);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return Done.Value;
    }

    /// <param name="name">What problems should call a file sent raw.</param>
    /// <param name="wait">Answer only when totals and lists reflect it.</param>
    internal static Task<Answer<RateCounts>> ImportFromRequestAsync(
        HttpRequest http, Requires<Can.Analyse> access, StoredRates stored, IScoringProgress progress, TimeProvider clock,
        CancellationToken cancellation, string? name = null, bool wait = false) =>
        ImportAsync(RequestFiles.ReadAsync(http, name, cancellation), access, stored, progress, clock, cancellation, wait);

    private static Finding AsFinding(Problem problem) => new(problem.Severity, problem.Code, problem.UserMessage!, "file");

    /// <summary>A typed rate is never refused for being far from its neighbours, since they may be the ones that are wrong.</summary>
    private static List<Problem> JumpsOf(DatedRate rate, ExchangeRates known)
    {
        var others = known.DaysOf(rate.Currency).Where(day => day.Date != rate.Date);
        var nearest = others.OrderBy(day => Math.Abs(day.Date.DayNumber - rate.Date.DayNumber)).Take(1);
        var jumps = nearest.Select(day => RateChecks.OfJump(rate, day)).OfType<UserMessage>();
        return [.. jumps.Select(jump => new Problem(Severity.Flagged, "rate-jump", jump))];
    }

    private static Failure? FaultOf(DatedRate rate, string home, DateOnly today)
    {
        if (RateChecks.OfCurrency(rate.Currency) is { } badCurrency)
            return Failure.Invalid("currency", badCurrency);
        if (rate.Currency == home)
            return Failure.Invalid("currency", RateChecks.OfHomeCurrency(home));
        if (RateChecks.OfDate(rate.Date, today) is { } badDate)
            return Failure.Invalid("date", badDate);
        return RateChecks.OfRate(rate.Rate) is { } badRate ? Failure.Invalid("rate", badRate) : null;
    }

    private static DateOnly TodayBy(TimeProvider clock) => DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime);

    private static async Task<Answer<RateCounts>> RecordAsync(
        IReadOnlyList<DatedRate> rates, RateOrigin origin, Caller caller, StoredRates stored, CancellationToken cancellation)
    {
        await using var writer = await stored.BeginWriteAsync(caller.Tenant, cancellation);
        var counts = writer.Record(rates, origin, caller.Author);
        await writer.CommitAsync(cancellation);
        return counts;
    }
}
