using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;

namespace Monitoring.Host.Remote;

/// <summary>The API of a running platform. A refusal is an <see cref="HttpRequestException"/> in the platform's own words.</summary>
internal sealed class PlatformClient : IDisposable
{
    private readonly HttpClient http;

    public PlatformClient(Uri address, string key)
    {
        var site = address.GetLeftPart(UriPartial.Path).TrimEnd('/');
        http = new(
            new SocketsHttpHandler { AllowAutoRedirect = false, ConnectTimeout = TimeSpan.FromSeconds(20), UseProxy = !address.IsLoopback })
        {
            BaseAddress = new(site.EndsWith("/api/v1", StringComparison.Ordinal) ? $"{site}/" : $"{site}/api/v1/"),
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = new("Bearer", key) },
        };
    }

    /// <summary>A successful answer, whose body is still to be read.</summary>
    public async Task<HttpResponseMessage> OpenAsync(HttpMethod method, string path, HttpContent? body, CancellationToken cancellation)
    {
        // A wrong key or option is then refused before a gigabyte is sent.
        var request = new HttpRequestMessage(method, path) { Content = body, Headers = { ExpectContinue = body is not null } };
        var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (response.IsSuccessStatusCode)
            return response;
        using (response)
            throw Refusal(response, (await ReadAsync<ProblemDetails>(response, cancellation))?.Detail);
    }

    public async Task<T> SendAsync<T>(HttpMethod method, string path, HttpContent? body, CancellationToken cancellation)
    {
        using var response = await OpenAsync(method, path, body, cancellation);
        return await ReadAsync<T>(response, cancellation) ?? throw Refusal(response, null);
    }

    public void Dispose() => http.Dispose();

    private static async Task<T?> ReadAsync<T>(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(await response.Content.ReadAsByteArrayAsync(cancellation), PublicJson.Options);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private HttpRequestException Refusal(HttpResponseMessage response, string? detail) => new(
        $"{http.BaseAddress} answered {(int)response.StatusCode} {response.ReasonPhrase}. {detail ?? "Check --url and --key."}", null,
        response.StatusCode);
}
