using System.Net;
using System.Text.RegularExpressions;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests.Support;

/// <param name="Address">Where the redirects ended.</param>
public sealed record Landing(HttpStatusCode Status, Uri Address, string Text)
{
    public string Path => Address.AbsolutePath;
}

/// <summary>Fills in the sign-in pages over plain HTTP, keeping cookies, so that their tests need no browser.</summary>
public sealed partial class FormAgent : IDisposable
{
    public FormAgent(Site service) =>
        Http = new(new HttpClientHandler { CookieContainer = Cookies }) { BaseAddress = service.Http.BaseAddress };

    public CookieContainer Cookies { get; } = new();

    public HttpClient Http { get; }

    public async Task<Landing> GetAsync(string address) =>
        await LandAsync(await Http.GetAsync(address, TestContext.Current.CancellationToken));

    public async Task<Landing> SubmitAsync(string address, string form, params (string Name, string Value)[] fields)
    {
        var page = await GetAsync(address);
        var token = Token().Match(page.Text).Groups[1].Value;
        return await PostAsync(address, [.. fields, ("_handler", form), ("__RequestVerificationToken", token)]);
    }

    public async Task<Landing> PostAsync(string address, params (string Name, string Value)[] fields)
    {
        using var body = new FormUrlEncodedContent(fields.Select(field => KeyValuePair.Create(field.Name, field.Value)));
        return await LandAsync(await Http.PostAsync(address, body, TestContext.Current.CancellationToken));
    }

    public Task<Landing> SignInAsync(Credentials person, string address = "/sign-in") =>
        SubmitAsync(address, "password", ("Email", person.Email), ("Password", person.Password));

    /// <summary>Whether it is let into the tenant.</summary>
    public async Task<bool> BelongsAsync(string tenant) =>
        await GetAsync($"/downloads/portfolio.xlsx?tenant={tenant}") is { Status: HttpStatusCode.OK, Path: "/downloads/portfolio.xlsx" };

    public void Dispose() => Http.Dispose();

    private static async Task<Landing> LandAsync(HttpResponseMessage response)
    {
        using (response)
        {
            var text = await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
            return new(response.StatusCode, response.RequestMessage!.RequestUri!, WebUtility.HtmlDecode(text));
        }
    }

    [GeneratedRegex("name=\"__RequestVerificationToken\" value=\"([^\"]+)\"")]
    private static partial Regex Token();
}
