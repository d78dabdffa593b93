using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace Monitoring.Web.Tests.Support;

/// <summary>
/// A page in the browser. Closing it fails the test if a script failed, the policy blocked anything, or another host was asked.
/// </summary>
public sealed class Tab : IAsyncDisposable
{
    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();

    private readonly ConcurrentQueue<string> faults = new();
    private readonly NetworkLink? network;

    public Tab(IPage page, NetworkLink? network = null)
    {
        Page = page;
        this.network = network;
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Dialog += (_, dialog) => faults.Enqueue($"A script opened a dialog: {dialog.Message}");
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.Request += (_, request) => Note(!new Uri(request.Url).IsLoopback, $"It asked for {request.Url}");
    }

    public IPage Page { get; }

    public NetworkLink Network => network ?? throw new InvalidOperationException("Open the tab with OpenOverLinkAsync.");

    public ILocator Main => Page.Locator("main");

    public async Task SignInAsync(Credentials person)
    {
        await Page.FillAsync("[name=Email]", person.Email);
        await Page.FillAsync("[name=Password]", person.Password);
        await Page.PressAsync("[name=Password]", "Enter");
        await Page.WaitForSelectorAsync("#content h1");
    }

    /// <summary>Loads an address afresh, and waits for its data.</summary>
    public async Task GoAsync(string address)
    {
        await Page.GotoAsync(address);
        await Page.WaitForFunctionAsync("() => document.querySelector('main h1') && !document.querySelector('.waiting')");
    }

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First;

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.Locator($"label:has(> span:text-is(\"{label}\")) > :is(input, select, textarea)");

    public async Task TypeAsync(string label, string text)
    {
        await Field(label).FillAsync(text);
        await Field(label).BlurAsync();
    }

    public Task ConfirmAsync(string action) => Page.Locator(".rz-dialog").GetByRole(AriaRole.Button, new() { Name = action }).ClickAsync();

    public Task ShowsAsync(string text) => Assertions.Expect(Main).ToContainTextAsync(text);

    /// <summary>Cuts the network, and waits until the page has noticed.</summary>
    public async Task CutAsync()
    {
        Network.Cut();
        await Page.WaitForSelectorAsync("body.offline");
    }

    /// <summary>Restores the network, and waits until the page works again.</summary>
    public async Task ReconnectAsync()
    {
        Network.Restore();
        await Page.WaitForSelectorAsync("body:not(.offline)");
    }

    public async Task<string[]> SeriousViolationsAsync()
    {
        await Page.EvaluateAsync(Axe);
        return await Page.EvaluateAsync<string[]>("""
            async () => (await axe.run({ resultTypes: ['violations'] })).violations
              .filter(violation => violation.impact === 'serious' || violation.impact === 'critical')
              .map(violation => `${violation.id}: ${violation.nodes[0].html}`)
            """);
    }

    public async ValueTask DisposeAsync()
    {
        var seen = faults.ToArray();
        await Page.Context.CloseAsync();
        if (network is not null)
            await network.DisposeAsync();
        Assert.True(seen.Length == 0, string.Join('\n', seen));
    }

    private void Note(bool isFault, string text)
    {
        var tellsOfCut = network is { WasCut: true } && text.Contains("WebSocket closed", StringComparison.Ordinal);
        if (isFault && !tellsOfCut)
            faults.Enqueue(text);
    }
}
