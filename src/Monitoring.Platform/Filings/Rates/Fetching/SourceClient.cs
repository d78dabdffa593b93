using System.Buffers;
using System.Collections.Concurrent;

namespace Monitoring.Platform.Filings.Rates.Fetching;

/// <param name="Bytes">Empty unless the outcome is <see cref="FetchOutcome.Done"/>.</param>
internal sealed record SourceAnswer(FetchOutcome Outcome, byte[] Bytes, int? HttpStatus = null);

/// <summary>Downloads for one run of fetching. It asks for each address once, however many tenants want it.</summary>
internal sealed class SourceClient(TimeSpan timeout, TimeProvider clock) : IDisposable
{
    public const int MaxBytes = 20_000_000;

    /// <summary>An answer that has no other bytes is blank, or is an empty JSON array.</summary>
    private static readonly SearchValues<byte> Filler = SearchValues.Create("[] \t\r\n"u8);

    private readonly ConcurrentDictionary<string, Lazy<Task<SourceAnswer>>> answers = [];

    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false })
    {
        Timeout = Timeout.InfiniteTimeSpan,
        MaxResponseContentBufferSize = MaxBytes,
        DefaultRequestHeaders = { { "User-Agent", "Monitoring-Rates/1" } },
    };

    public Task<SourceAnswer> GetAsync(string url, CancellationToken cancellation) =>
        answers.GetOrAdd(url, _ => new(() => DownloadAsync(url))).Value.WaitAsync(cancellation);

    /// <summary>It also ends the downloads that nobody waits for any more.</summary>
    public void Dispose() => http.Dispose();

    private async Task<SourceAnswer> DownloadAsync(string url)
    {
        using var deadline = new CancellationTokenSource(timeout, clock);
        try
        {
            using var response = await http.GetAsync(new Uri(url), deadline.Token);
            if (!response.IsSuccessStatusCode)
                return new SourceAnswer(FetchOutcome.HttpError, [], (int)response.StatusCode);

            var bytes = await response.Content.ReadAsByteArrayAsync(deadline.Token);
            var isEmpty = !bytes.AsSpan().ContainsAnyExcept(Filler);
            return isEmpty ? new SourceAnswer(FetchOutcome.Empty, []) : new SourceAnswer(FetchOutcome.Done, bytes);
        }
        catch (OperationCanceledException)
        {
            return new SourceAnswer(FetchOutcome.TimedOut, []);
        }
        catch (HttpRequestException error) when (error.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            return new SourceAnswer(FetchOutcome.TooLarge, []);
        }
        catch (Exception error) when (error is HttpRequestException or IOException or UriFormatException)
        {
            return new SourceAnswer(FetchOutcome.Unreachable, []);
        }
    }
}
