using Marten;
using Monitoring.Import;
using Monitoring.Import.Rates;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Rates.Fetching;

/// <summary>
/// Fetches the days that one tenant has missed. It adds a rate only for a day that has none, so it never undoes a person's correction.
/// </summary>
/// <param name="start">The result so far: nothing fetched, and the day that earlier fetches reached.</param>
internal sealed class TenantFetch(StoredRates stored, SourceClient client, RateFetchingSet setting, FetchResult start)
{
    private static readonly Author Job = new("rate-fetching", "Daily fetching");

    private string Tenant => Result.Id;

    private DateOnly Today => DateOnly.FromDateTime(Result.At.UtcDateTime);

    /// <summary>It is kept up to date as the fetch goes, so it is also right after a timeout.</summary>
    public FetchResult Result { get; private set; } = start;

    /// <summary>Null if fetching has never been turned on.</summary>
    public static async Task<RateFetchingSet?> SettingAsync(IQuerySession session, CancellationToken cancellation)
    {
        const string SelectLast =
            "select max(version) from monitoring.mt_events where tenant_id = $1 and stream_id = $2 and type = $3";
        object[] values = [session.TenantId, RateEvent.Stream, RateFetchingSet.StoredName];
        if (await session.ValueAsync<long?>(SelectLast, values, cancellation) is not { } last)
            return null;

        var events = await session.Events.FetchStreamAsync(RateEvent.Stream, version: last, fromVersion: last, token: cancellation);
        return (RateFetchingSet)events[0].Data;
    }

    /// <summary>It asks again for the last day that it has, so a sound source never answers with nothing.</summary>
    public async Task RunAsync(RateSourceOptions options, CancellationToken cancellation)
    {
        var from = Result.Through ?? setting.Since ?? Today;
        foreach (var request in FetchRequest.Covering(setting.Source!.Value, from, Today, options))
        {
            var answer = await client.GetAsync(request.Url, cancellation);
            var outcome = answer.Outcome == FetchOutcome.Done ? await TakeAsync(answer.Bytes, request.From, cancellation) : answer.Outcome;
            Result = Result with { Outcome = outcome, HttpStatus = answer.HttpStatus };
            if (outcome != FetchOutcome.Done)
                return;
        }
    }

    public async Task SaveResultAsync(FetchOutcome outcome, CancellationToken cancellation)
    {
        await using var writer = await stored.BeginWriteAsync(Tenant, cancellation);
        if (!await IsStillWantedAsync(writer, cancellation))
            return;

        writer.Session.Store(Result with { Outcome = outcome });
        await writer.CommitAsync(cancellation);
    }

    private static FetchOutcome FaultOf(RateTable table) => table.Problems[^1].Code switch
    {
        "no-home-currency" => FetchOutcome.NoHomeCurrency,
        "no-rates" or "empty-file" => FetchOutcome.Empty,
        _ => FetchOutcome.Unreadable,
    };

    private async Task<FetchOutcome> TakeAsync(byte[] bytes, DateOnly from, CancellationToken cancellation)
    {
        var known = await stored.AsOfAsync(Tenant, AsOf.Latest, cancellation);
        var table = RateTable.Read([new InputFile("answer", () => new MemoryStream(bytes, writable: false))], known, Today, cancellation);
        if (table.Rates.Count == 0)
            return FaultOf(table);

        var wanted = table.Rates.Where(rate => rate.Date >= from).ToList();
        if (wanted.Count == 0)
            return FetchOutcome.Empty;

        await using var writer = await stored.BeginWriteAsync(Tenant, cancellation);
        if (!await IsStillWantedAsync(writer, cancellation))
            return FetchOutcome.Empty;

        var counts = writer.Record(wanted.FindAll(rate => writer.Current.On(rate.Currency, rate.Date) is null), RateOrigin.Fetched, Job);
        if (counts.Failed)
            return FetchOutcome.TooLarge;

        await writer.CommitAsync(cancellation);
        var latest = wanted.Max(rate => rate.Date);
        Result = Result with
        {
            Accepted = Result.Accepted + counts.Value.Accepted,
            Refused = Result.Refused + table.Refused,
            Through = latest < Today ? latest : Today,
        };
        return FetchOutcome.Done;
    }

    /// <summary>While the source answered, the setting may have changed, or another tenant may have taken this one's id.</summary>
    private async Task<bool> IsStillWantedAsync(RateWriter writer, CancellationToken cancellation) =>
        await SettingAsync(writer.Session, cancellation) == setting;
}
