using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests.Manual;

/// <summary>
/// The browser window of someone who follows a tutorial. It clicks and types only what the current step names, and tells the tutorial
/// what was on the screen. With UPDATE_PICTURES=1 it also takes the pictures in docs/images again.
/// </summary>
internal sealed class TutorialBrowser(Tutorial tutorial, Tab tab) : IAsyncDisposable
{
    private const int Width = 1100;

    public IPage Page => tab.Page;

    /// <summary>Opens an invitation in a window with cookies of its own, and accepts it.</summary>
    public static async Task<TutorialBrowser> JoinAsync(WebFixture web, Tutorial tutorial, string invitation, string name)
    {
        var browser = new TutorialBrowser(tutorial, await web.OpenAsync(width: Width));
        await browser.Page.GotoAsync(invitation);
        await browser.Page.FillAsync("[name=Name]", name);
        var password = $"{Guid.NewGuid()}";
        await browser.Page.FillAsync("[name=Password]", password);
        await browser.Page.FillAsync("[name=Repeated]", password);
        await browser.PressAsync("Continue");
        return browser;
    }

    /// <summary>Waits until the page shows this text.</summary>
    public async Task SeeAsync(string text)
    {
        await Assertions.Expect(tab.Main).ToContainTextAsync(text, new() { UseInnerText = true });
        await Assertions.Expect(Page.Locator(".waiting")).ToHaveCountAsync(0);
        await ReadScreenAsync();
    }

    /// <summary>Clicks a section in the top bar, where the name may be followed by a count.</summary>
    public Task GoToAsync(string section) =>
        ClickAsync(section, Page.Locator("header nav").GetByRole(AriaRole.Link, new() { Name = section }));

    public Task FollowAsync(string link) => ClickAsync(link, tab.Link(link));

    public Task PressAsync(string button) => ClickAsync(button, tab.Button(button));

    /// <summary>Opens a line that folds out.</summary>
    public Task ExpandAsync(string line) => ClickAsync(line, tab.Main.Locator("summary", new() { HasText = line }));

    public async Task TypeAsync(string label, string text)
    {
        tutorial.AssertSays($"`{text}`");
        await tab.TypeAsync(label, text);
        await ReadScreenAsync();
    }

    public async Task ChooseAsync(string label, string option)
    {
        tutorial.AssertSays($"**{option}**");
        await tab.Field(label).SelectOptionAsync(new SelectOptionValue { Label = option });
        await ReadScreenAsync();
    }

    /// <summary>Opens an enterprise's alert from the inbox, and acknowledges it.</summary>
    public async Task AcknowledgeAsync(string enterprise, string rule)
    {
        var row = Page.Locator("tbody tr", new() { HasText = enterprise });
        await row.GetByRole(AriaRole.Link, new() { Name = rule }).ClickAsync();
        await tab.TypeAsync("Comment", "Asked for a recovery plan.");
        await PressAsync("Acknowledge");
        await SeeAsync("Acknowledged by");
    }

    /// <summary>The step's picture shows the page from the top of one element, or of the page, to the bottom of another.</summary>
    public async Task PictureAsync(string name, ILocator to, ILocator? from = null)
    {
        tutorial.AssertSays($"](images/{name}.png)");
        await Assertions.Expect(to).ToBeVisibleAsync();
        if (Environment.GetEnvironmentVariable("UPDATE_PICTURES") != "1")
            return;

        await Page.EvaluateAsync("() => { document.activeElement.blur(); scrollTo(0, 0); }");
        await Page.Mouse.MoveAsync(0, 0);

        // Charts are drawn after the text, and give no sign of having finished.
        await Task.Delay(TimeSpan.FromSeconds(2));

        const int Margin = 6;
        var top = from is null ? 0 : (await from.BoundingBoxAsync())!.Y - Margin;
        var last = (await to.BoundingBoxAsync())!;
        await Page.ScreenshotAsync(new()
        {
            Path = Checkout.PathOf("docs", "images", $"{name}.png"),
            FullPage = true,
            Clip = new() { X = 0, Y = top, Width = Width, Height = last.Y + last.Height + Margin - top },
        });
    }

    public ValueTask DisposeAsync() => tab.DisposeAsync();

    private async Task ClickAsync(string name, ILocator target)
    {
        tutorial.AssertSays($"**{name}**");
        await target.WaitForAsync();
        await ReadScreenAsync();
        await target.ClickAsync();
    }

    private async Task ReadScreenAsync() => tutorial.Saw(await Page.InnerTextAsync("body"));
}
