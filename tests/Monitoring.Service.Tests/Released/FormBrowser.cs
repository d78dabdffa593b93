using System.Net;
using System.Text.RegularExpressions;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Released;

/// <summary>Keeps cookies, follows redirects and sends forms, which is all that signing in needs of a browser.</summary>
internal sealed partial class FormBrowser : IDisposable
{
    private readonly HttpClient http;

    /// <param name="cookie">One that the browser has already, as <c>name=value</c>.</param>
    public FormBrowser(Site site, string? cookie = null)
    {
        var cookies = new CookieContainer();
        if (cookie is not null)
            cookies.SetCookies(site.Http.BaseAddress!, cookie);
        http = new(new HttpClientHandler { CookieContainer = cookies }) { BaseAddress = site.Http.BaseAddress };
    }

    /// <summary>Asks for a download, because the pages show nothing until their script has run.</summary>
    public async Task<bool> IsSignedInToAsync(string tenant)
    {
        using var response = await http.GetAsync($"/downloads/portfolio.xlsx?tenant={tenant}", TestContext.Current.CancellationToken);
        return response.IsSuccessStatusCode && response.Content.Headers.ContentDisposition?.DispositionType == "attachment";
    }

    public async Task SubmitAsync(string path, string form, Dictionary<string, string> fields)
    {
        var page = await http.GetStringAsync(path, TestContext.Current.CancellationToken);
        var token = AntiforgeryToken().Match(page);
        Assert.True(token.Success, $"{path} shows no form.");
        fields["__RequestVerificationToken"] = WebUtility.HtmlDecode(token.Groups[1].Value);
        fields["_handler"] = form;
        using var content = new FormUrlEncodedContent(fields);
        using var response = await http.PostAsync(path, content, TestContext.Current.CancellationToken);
        response.EnsureSuccessStatusCode();
    }

    public void Dispose() => http.Dispose();

    [GeneratedRegex("name=\"__RequestVerificationToken\" value=\"([^\"]+)\"")]
    private static partial Regex AntiforgeryToken();
}
