using System.Text;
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
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(20),
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
            UseProxy = !address.IsLoopback,
        };
        http = new(handler)
        {
            BaseAddress = new(site.EndsWith("/api/v1", StringComparison.Ordinal) ? $"{site}/" : $"{site}/api/v1/"),
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = new("Bearer", key) },
        };
    }

    /// <summary>Sends a request, and gives its successful response with the body still to be read.</summary>
    public async Task<HttpResponseMessage> OpenAsync(HttpMethod method, string path, HttpContent? body, CancellationToken cancellation)
    {
        // With Expect: 100-continue, a wrong key or option is refused before a large body is sent.
        var request = new HttpRequestMessage(method, path) { Content = body, Headers = { ExpectContinue = body is not null } };
        var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (response.IsSuccessStatusCode)
            return response;
        using (response)
        {
            var problem = await ReadAsync<ProblemDetails>(response, cancellation);
            throw Refusal(response, problem?.Detail);
        }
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
            var body = await response.Content.ReadAsByteArrayAsync(cancellation);
            return JsonSerializer.Deserialize<T>(body, PublicJson.Options);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private HttpRequestException Refusal(HttpResponseMessage response, string? detail)
    {
        detail ??= "Check --url and --key.";
        var message = $"{http.BaseAddress} answered {(int)response.StatusCode} {response.ReasonPhrase}. {detail}";
        return new(message, null, response.StatusCode);
    }
}
