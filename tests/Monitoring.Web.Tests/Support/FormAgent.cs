using System.Net;
using System.Security.Cryptography.X509Certificates;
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
    public FormAgent(Site service) : this(service.Http.BaseAddress!, trusted: null)
    {
    }

    /// <param name="trusted">The only certificate to accept.</param>
    public FormAgent(Uri site, X509Certificate2? trusted)
    {
        var handler = new HttpClientHandler
        {
            CookieContainer = Cookies,
            AllowAutoRedirect = false,
            ServerCertificateCustomValidationCallback = (_, certificate, _, _) => certificate?.Thumbprint == trusted?.Thumbprint,
        };
        Http = new(new Redirects(handler)) { BaseAddress = site };
    }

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

    /// <summary>Follows redirects as a browser does. HttpClient would not follow one from HTTPS to the provider's plain HTTP.</summary>
    private sealed class Redirects(HttpMessageHandler inner) : DelegatingHandler(inner)
    {
        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            const int MaxRedirects = 10;
            var response = await base.SendAsync(request, cancellationToken);
            for (var count = 0; count < MaxRedirects && response.StatusCode == HttpStatusCode.Found; count++)
            {
                var address = new Uri(response.RequestMessage!.RequestUri!, response.Headers.Location!);
                response.Dispose();
                var following = new HttpRequestMessage(HttpMethod.Get, address);
                foreach (var (name, values) in request.Headers.Where(header => header.Key != "Cookie"))
                    following.Headers.TryAddWithoutValidation(name, values);
                response = await base.SendAsync(following, cancellationToken);
            }
            return response;
        }
    }
}
