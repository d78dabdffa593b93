using System.IO.Compression;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Imports;

public sealed class ImportPageTests(WebFixture web)
{
    private const string WithoutEnterprise = "period,total_assets,current_assets,equity,current_liabilities\n2024,10,5,6,2";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Drops_add_up_a_mended_file_replaces_its_namesake_and_one_press_imports_them()
    {
        var admin = await web.NewTenantAsync();
        using var scratch = new ScratchFolder();
        var folder = Directory.CreateDirectory(Path.Combine(scratch.Path, "q4", "west")).Parent!.FullName;
        var mended = Write(scratch.Path, "b.csv", WithoutEnterprise);
        await using var tab = await web.OpenOverLinkAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/import");

        await DropAsync(tab, mended);
        await tab.ShowsAsync("Add one, or enter the code under “Enterprise's code”.");
        await Expect(tab.Page.Locator(".tile-name")).ToHaveTextAsync(
            ["New statements", "Restated", "Unchanged", "Files or sheets refused whole"]);

        Write(scratch.Path, "b.csv", TableOf("B"));
        Write(folder, "a.csv", TableOf("A"));
        Write(folder, "west/a.csv", TableOf("WEST"));
        Write(folder, ".DS_Store", "clutter");
        tab.Network.Delay = TimeSpan.FromMilliseconds(100);
        await DropAsync(tab, mended);
        await DropAsync(tab, folder);
        await DropAsync(tab, Write(scratch.Path, "c.csv", TableOf("C")));
        await Expect(tab.Page.Locator(".files li")).ToHaveCountAsync(4);
        tab.Network.Delay = TimeSpan.Zero;
        await tab.Button("Remove: c.csv").ClickAsync();
        await Expect(tab.Page.Locator(".files span")).ToHaveTextAsync(["b.csv", "q4/a.csv", "q4/west/a.csv"]);
        await Expect(tab.Button("Import")).ToBeEnabledAsync();
        await tab.Main.Locator("summary").ClickAsync();

        // The press itself ends the edit. It is held for as long as a person's is, in which time the new dry run may move the button.
        await tab.Field("Currency").FillAsync("EUR");
        await tab.Button("Import").ClickAsync(new() { Delay = 200 });
        await Expect(tab.Link("See the scores")).ToBeVisibleAsync();
        var stored = await admin.ListAsync("/enterprises");
        Assert.Equal(["A EUR", "B EUR", "WEST EUR"], stored.Select(one => $"{one.Text("code")} {one.Text("currency")}"));

        await tab.Link("Import").ClickAsync();
        await Expect(tab.Page.Locator("tbody th")).ToHaveTextAsync(["b.csv, q4/a.csv +1"]);
    }

    [Fact]
    public async Task A_file_dropped_during_a_cut_arrives_and_a_press_imports_nothing_that_was_not_shown()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(TableOf("A"));
        using var scratch = new ScratchFolder();
        await using var tab = await web.OpenOverLinkAsync(await WebFixture.EnrolAsync(admin, "analyst"), "uk-UA", width: 390);
        await tab.GoAsync("/import");
        await tab.Page.WaitForSelectorAsync(".drop[data-handled]");

        await tab.CutAsync();
        await DropAsync(tab, Write(scratch.Path, "a.csv", TableOf("A")));
        await tab.ReconnectAsync();
        await Expect(tab.Button("Імпортувати")).ToBeEnabledAsync();

        await tab.Main.Locator("summary").ClickAsync();
        await tab.Field("Валюта").FillAsync("EUR");
        await tab.Button("Імпортувати").ClickAsync();
        await tab.ShowsAsync("результат інший, тому нічого не імпортовано");
        Assert.Single(await admin.ListAsync("/imports?dry_run=false"));

        var address = await tab.Link("Завантажити всі").GetAttributeAsync("href");
        var workbook = await tab.Page.APIRequest.GetAsync(address!, new() { Headers = [new("Accept-Language", "uk")] });
        using var parts = new ZipArchive(new MemoryStream(await workbook.BodyAsync()));
        using var sheet = new StreamReader(await parts.GetEntry("xl/worksheets/sheet1.xml")!.OpenAsync(Cancellation));
        Assert.Contains("Звіт подано у EUR", await sheet.ReadToEndAsync(Cancellation), StringComparison.Ordinal);
    }

    private static string TableOf(string code) => Fixtures.Csv((code, "2024Q4", Fixtures.Sound));

    private static string Write(string folder, string name, string content)
    {
        var path = Path.Combine(folder, name);
        File.WriteAllText(path, content);
        return path;
    }

    /// <summary>Drags from the disk as a person does. Setting the input's files would pass by the handling of a drop.</summary>
    private static async Task DropAsync(Tab tab, string path)
    {
        var zone = (await tab.Page.Locator(".drop").BoundingBoxAsync())!;
        var browser = await tab.Page.Context.NewCDPSessionAsync(tab.Page);
        foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
        {
            await browser.SendAsync("Input.dispatchDragEvent", new()
            {
                ["type"] = type,
                ["x"] = zone.X + 20,
                ["y"] = zone.Y + 20,
                ["data"] = new { items = Array.Empty<object>(), files = new[] { path }, dragOperationsMask = 1 },
            });
        }
    }
}
