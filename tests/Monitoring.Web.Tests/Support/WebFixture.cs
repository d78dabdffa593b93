using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;

[assembly: AssemblyFixture(typeof(WebFixture))]

namespace Monitoring.Web.Tests.Support;

/// <summary>The e-mail address and password of a person who has accepted an invitation.</summary>
public sealed record Credentials(string Email, string Password);

/// <summary>One platform, sign-in provider, mail server and browser for all tests. The costly ones start on first use.</summary>
public sealed class WebFixture : IAsyncDisposable
{
    /// <summary>The headless shell comes first, because it opens a tab without the cost of a browser's window.</summary>
    private static readonly string[] BrowserNames =
        ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private readonly TestPostgres postgres = new();
    private readonly Lazy<Task<TestService>> service;
    private readonly Lazy<Task<IBrowser>> browser;
    private IPlaywright? playwright;

    public WebFixture()
    {
        service = new(StartAsync);
        browser = new(LaunchAsync);
    }

    public TestProvider Provider { get; } = new();

    public MailServer Mail { get; } = new();

    private static string? Chromium => Environment.GetEnvironmentVariable("MONITORING_BROWSER") is { Length: > 0 } given
        ? given
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => BrowserNames.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    public static async Task<string> InviteAsync(ApiClient admin, string email, string role, params string[] enterprises) =>
        (await admin.PostAsync("/invitations", new { email, role, enterprises })).Text("path");

    public static string NewEmail() => $"{Guid.NewGuid():N}@example.com";

    public static async Task<Credentials> EnrolAsync(ApiClient admin, string role, params string[] enterprises)
    {
        var person = new Credentials(NewEmail(), $"{Guid.NewGuid()}");
        using var agent = new FormAgent(admin.Service);
        var link = await InviteAsync(admin, person.Email, role, enterprises);
        Assert.Equal("/", (await agent.SubmitAsync(link, "join", ("Name", $"The {role}"), ("Password", person.Password))).Path);
        return person;
    }

    public Task<TestService> ServiceAsync() => service.Value;

    /// <summary>Another platform, for a test that needs settings of its own.</summary>
    public async Task<TestService> StartServiceAsync(IReadOnlyDictionary<string, string?> settings) =>
        await TestService.StartAsync(await postgres.CreateDatabaseAsync(), settings: settings);

    public async Task<ApiClient> NewTenantAsync() => await (await ServiceAsync()).NewTenantAsync();

    /// <summary>A tab with cookies of its own. Skips the test if there is no browser.</summary>
    public Task<Tab> OpenAsync(string locale = "en-GB", int width = 1366) => NewTabAsync(locale, width, overLink: false);

    public async Task<Tab> OpenAsync(Credentials person, string locale = "en-GB", int width = 1366)
    {
        var tab = await OpenAsync(locale, width);
        await tab.Page.GotoAsync("/");
        await tab.SignInAsync(person);
        return tab;
    }

    /// <summary>A tab whose <see cref="Tab.Network"/> the test can slow down or cut.</summary>
    public async Task<Tab> OpenOverLinkAsync(Credentials person, string locale = "en-GB", int width = 1366)
    {
        var tab = await NewTabAsync(locale, width, overLink: true);
        await tab.Page.GotoAsync("/");
        await tab.SignInAsync(person);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
            await (await browser.Value).DisposeAsync();
        playwright?.Dispose();
        if (service is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
            await (await service.Value).DisposeAsync();
        await Provider.DisposeAsync();
        await Mail.DisposeAsync();
        await postgres.DisposeAsync();
    }

    private async Task<Tab> NewTabAsync(string locale, int width, bool overLink)
    {
        Assert.SkipWhen(Chromium is null, "The browser tests were skipped: Chromium is not on PATH, and MONITORING_BROWSER is not set.");
        var platform = (await ServiceAsync()).Http.BaseAddress!;
        var network = overLink ? new NetworkLink(platform) : null;
        var context = await (await browser.Value).NewContextAsync(new()
        {
            BaseURL = (network?.Address ?? platform).ToString(),
            Locale = locale,
            ViewportSize = new() { Width = width, Height = 900 },
        });
        return new(await context.NewPageAsync(), network);
    }

    private async Task<TestService> StartAsync()
    {
        // The webhook receivers of the tests listen on loopback.
        var settings = new Dictionary<string, string?>(await Provider.StartAsync())
        {
            ["Monitoring:Webhooks:AllowPrivateAddresses"] = "true",
            ["Monitoring:Smtp:Host"] = "127.0.0.1",
            ["Monitoring:Smtp:Port"] = $"{Mail.Port}",
            ["Monitoring:Smtp:Security"] = "none",
            ["Monitoring:Smtp:From"] = "Monitoring <alerts@example.org>",
        };
        return await StartServiceAsync(settings);
    }

    private async Task<IBrowser> LaunchAsync()
    {
        Assertions.SetDefaultExpectTimeout(30_000);
        playwright = await Playwright.CreateAsync();
        return await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Chromium, Args = ["--disable-gpu", "--disable-quic"] });
    }
}
