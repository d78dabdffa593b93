using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Import;
using Monitoring.Platform.Api;
using Monitoring.Platform.Imports;

namespace Monitoring.Host.Importing;

/// <summary>The import routes of a platform. A refusal is an <see cref="HttpRequestException"/> in the platform's own words.</summary>
internal sealed class ImportClient : IDisposable
{
    /// <summary>An import outlives a restart of the platform, so following it does too.</summary>
    private const int PatienceInSeconds = 120;

    private readonly HttpClient http;

    public ImportClient(Uri address, string key)
    {
        var site = address.GetLeftPart(UriPartial.Path).TrimEnd('/');
        http = new(new SocketsHttpHandler { AllowAutoRedirect = false, ConnectTimeout = TimeSpan.FromSeconds(20), UseProxy = !address.IsLoopback })
        {
            BaseAddress = new(site.EndsWith("/api/v1", StringComparison.Ordinal) ? $"{site}/" : $"{site}/api/v1/"),
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = new("Bearer", key) },
        };
    }

    public Task<ImportView> StartAsync(HttpContent files, QueryString options, CancellationToken cancellation) =>
        // A wrong key or option is then refused before a gigabyte is sent.
        SendAsync<ImportView>(new(HttpMethod.Post, $"imports{options}") { Content = files, Headers = { ExpectContinue = true } }, cancellation);

    public async Task<ImportView> FollowAsync(ImportView import, Action<ImportView> report, CancellationToken cancellation)
    {
        for (var failures = 0; import.Status is not (ImportStatus.Done or ImportStatus.Failed); report(import))
        {
            await Task.Delay(failures == 0 ? 250 : 1000, cancellation);
            try
            {
                (import, failures) = (await SendAsync<ImportView>(new(HttpMethod.Get, $"imports/{import.Id}"), cancellation), 0);
            }
            catch (HttpRequestException fault) when (fault.StatusCode is null or >= HttpStatusCode.TooManyRequests && failures < PatienceInSeconds)
            {
                failures++;
            }
        }

        return import;
    }

    public async Task<List<Problem>> ProblemsAsync(ImportView import, CancellationToken cancellation)
    {
        var (problems, cursor) = (new List<Problem>(), "");
        while (cursor is not null)
        {
            var page = await SendAsync<Page<Problem>>(new(HttpMethod.Get, $"imports/{import.Id}/problems?limit=10000&cursor={cursor}"), cancellation);
            problems.AddRange(page.Items);
            cursor = page.Next;
        }

        return problems;
    }

    public void Dispose() => http.Dispose();

    private static T? Parse<T>(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(body, PublicJson.Options);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private async Task<T> SendAsync<T>(HttpRequestMessage request, CancellationToken cancellation)
    {
        using var response = await http.SendAsync(request, cancellation);
        var body = await response.Content.ReadAsByteArrayAsync(cancellation);
        if (response.IsSuccessStatusCode && Parse<T>(body) is { } answer)
            return answer;

        var detail = response.IsSuccessStatusCode ? null : Parse<ProblemDetails>(body)?.Detail;
        throw new HttpRequestException(
            $"{http.BaseAddress} answered {(int)response.StatusCode} {response.ReasonPhrase}. {detail ?? "Check --url and --key."}", null, response.StatusCode);
    }
}
