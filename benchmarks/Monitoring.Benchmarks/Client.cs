using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Monitoring.Benchmarks;

internal sealed class Client(HttpClient http, string key)
{
    public Task<JsonNode> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<JsonNode> ImportAsync(string file) =>
        SendAsync(HttpMethod.Post, "/imports?wait=true", new StreamContent(File.OpenRead(file)));

    /// <exception cref="HttpRequestException">It did not succeed: an error's time is no measurement.</exception>
    public async Task<JsonNode> SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, $"/api/v1{path}");
        request.Headers.Authorization = new("Bearer", key);
        request.Content = body is null ? null : body as HttpContent ?? JsonContent.Create(body);
        using var response = await http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode
            ? JsonNode.Parse(text.Length == 0 ? "{}" : text)!
            : throw new HttpRequestException($"{method} {path}: {text}");
    }
}
