using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Monitoring.Benchmarks.Harness;

/// <summary>Calls the API with one key. An answer that is not a success throws, because an error's time is no measurement.</summary>
internal sealed class Client(HttpClient http, string key)
{
    private const int MaxWaitsForImport = 10;

    public Task<JsonNode> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<JsonNode> PostAsync(string path, object? body = null) => SendAsync(HttpMethod.Post, path, body);

    public Task<JsonNode> PutAsync(string path, object body) => SendAsync(HttpMethod.Put, path, body);

    public async Task<JsonNode> SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var response = await RespondAsync(method, path, body);
        var text = await response.Content.ReadAsStringAsync();
        return JsonNode.Parse(text.Length == 0 ? "{}" : text)!;
    }

    /// <summary>The items of one page of a list.</summary>
    public async Task<T[]> ListAsync<T>(string path) => (await PageAsync<T>(path)).Items;

    public async Task<ListedPage<T>> PageAsync<T>(string path)
    {
        using var response = await RespondAsync(HttpMethod.Get, path, body: null);
        return (await response.Content.ReadFromJsonAsync<ListedPage<T>>())!;
    }

    /// <summary>Reads a CSV table to its end.</summary>
    public async Task<long> CountRowsAsync(string path)
    {
        using var response = await RespondAsync(HttpMethod.Get, path, body: null);
        return await Lines.CountRowsAsync(await response.Content.ReadAsStreamAsync());
    }

    /// <summary>Sends each upload as one import, and then waits until all of them are scored.</summary>
    /// <returns>How many statements were accepted.</returns>
    public async Task<long> ImportAsync(params IEnumerable<string[]> uploads)
    {
        var ids = new List<string>();
        foreach (var files in uploads)
        {
            using var form = new MultipartFormDataContent();
            foreach (var file in files)
                form.Add(new StreamContent(File.OpenRead(file)), "file", Path.GetFileName(file));
            var queued = await PostAsync("/imports", form);
            ids.Add((string)queued["id"]!);
        }

        var accepted = 0L;
        foreach (var id in ids)
        {
            var import = await WaitForImportAsync(id);
            if ((string?)import["status"] != "done")
                throw new InvalidOperationException($"An import is {import["status"]}: {import["problems"]?.AsArray().LastOrDefault()}");
            accepted += (long)import["accepted"]!;
        }

        return accepted;
    }

    /// <summary>A wait answers 503 when scoring has not moved for some minutes, which need not be the end of a large import.</summary>
    private async Task<JsonNode> WaitForImportAsync(string id)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await GetAsync($"/imports/{id}?wait=true");
            }
            catch (HttpRequestException error) when (error.StatusCode == HttpStatusCode.ServiceUnavailable && attempt < MaxWaitsForImport)
            {
                Report.Row("waiting again for an import, after", error.Message);
                await Task.Delay(TimeSpan.FromSeconds(5));
            }
        }
    }

    private async Task<HttpResponseMessage> RespondAsync(HttpMethod method, string path, object? body)
    {
        using var request = new HttpRequestMessage(method, $"/api/v1{path}");
        request.Headers.Authorization = new("Bearer", key);
        if (body is not null)
            request.Content = body as HttpContent ?? JsonContent.Create(body);

        var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        if (response.IsSuccessStatusCode)
            return response;

        using (response)
        {
            var problem = await response.Content.ReadAsStringAsync();
            throw new HttpRequestException($"{method} {path} answered {(int)response.StatusCode}: {problem}", null, response.StatusCode);
        }
    }
}
