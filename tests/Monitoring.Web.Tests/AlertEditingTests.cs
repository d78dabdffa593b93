using System.Text.RegularExpressions;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests;

public sealed class AlertEditingTests(WebFixture web)
{
    [Fact]
    public async Task A_rule_and_the_calendar_are_never_written_over_newer_ones_and_what_was_typed_stays()
    {
        var admin = await web.NewTenantAsync();
        var colleague = await admin.AsAsync("analyst");
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));

        await tab.GoAsync("/alerts/rule?id=overdue");
        await tab.TypeAsync("Name", "Mine");
        await colleague.PatchAsync("/rules/overdue", new { name = "Theirs" });
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("saved by A analyst");
        await tab.ShowsAsync("press “Discard changes”");
        await Expect(tab.Field("Name")).ToHaveValueAsync("Mine");
        await tab.Button("Discard changes").ClickAsync();
        await Expect(tab.Field("Name")).ToHaveValueAsync("Theirs");
        await tab.TypeAsync("Name", "Ours");
        await tab.Button("Save").ClickAsync();
        await Expect(tab.Link("Ours")).ToBeVisibleAsync();

        await tab.TypeAsync("Days after a quarter", "45");
        await colleague.PutAsync("/calendar", new { days_after_quarter = 20, days_after_year = 90 });
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("saved by A analyst");
        await Expect(tab.Field("Days after a quarter")).ToHaveValueAsync("45");
        await tab.Button("Discard changes").ClickAsync();
        await Expect(tab.Field("Days after a quarter")).ToHaveValueAsync("20");

        await tab.Button("Remove").ClickAsync();
        await Expect(tab.Page.Locator(".rz-dialog")).ToContainTextAsync("open alerts on overdue statements will be resolved");
        await tab.ConfirmAsync("Remove");
        await tab.ShowsAsync("None is set");
        await tab.Button("Save").ClickAsync();
        await Expect(tab.Button("Remove")).ToBeVisibleAsync();
        Assert.Equal(20, (await admin.GetAsync("/calendar")).Count("days_after_quarter"));

        await tab.ShowsAsync("Saved.");
        await tab.Field("Days after a year").FillAsync("91");
        await Expect(tab.Main).Not.ToContainTextAsync("Saved.");
    }

    [Fact]
    public async Task A_trial_goes_when_the_rule_is_edited_and_deleting_the_rule_says_what_follows()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Fixtures.Insolvent);
        await admin.PostAsync("/scans?wait=true");
        await admin.PostAsync("/subscriptions", new { channel = "email", address = "a@example.org", rules = new[] { "critical-state" } });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        var figures = tab.Main.Locator(".tiles").First.Locator("b");

        await tab.GoAsync("/alerts/rule?id=critical-state");
        await tab.Button("Try it on history").ClickAsync();
        await Expect(figures).ToHaveTextAsync(["0", "0", "1"]);
        await tab.Field("Quarters in a row").FillAsync("2");
        await Expect(figures).ToHaveCountAsync(0);

        await tab.Button("Delete").ClickAsync();
        await Expect(tab.Page.Locator(".rz-dialog")).ToContainTextAsync("will be resolved: 1. Subscriptions that have no other rule");
        await tab.ConfirmAsync("Delete");
        await tab.Link("Subscriptions").ClickAsync();
        await tab.ShowsAsync("Every rule that it asked for has been deleted");
        await Expect(tab.Main).Not.ToContainTextAsync("critical-state");
    }

    [Fact]
    public async Task Rules_the_calendar_and_mutes_store_what_was_chosen_and_speak_in_percent()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("00131050", "2024Q4", Fixtures.Insolvent);
        await admin.PatchAsync("/enterprises/00131050", new { name = "Вантажі", sector = "49.41", group = "Logistics" });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"), "uk-UA", width: 390);

        await tab.GoAsync("/alerts/rule?id=sector-crisis");
        await tab.TypeAsync("Частка, %", "150");
        await tab.TypeAsync("Галузь", "49 Наземний транспорт");
        await tab.TypeAsync("Група", "logistics");
        await tab.TypeAsync("Підприємства", "131050");
        await tab.Button("Зберегти").ClickAsync();
        await Expect(tab.Main.Locator(".trouble")).ToHaveTextAsync(new Regex("^Частка, %: .*100"));
        await tab.TypeAsync("Частка, %", "30");
        await tab.Button("Зберегти").ClickAsync();
        await tab.ShowsAsync("49 Наземний транспорт, Logistics, Вантажі");
        var rule = await admin.GetAsync("/rules/sector-crisis");
        Assert.Equal(0.3, rule.Number("condition.share"));
        Assert.Equal("""{"sector":"49","group":"Logistics","tag":null,"enterprises":["00131050"]}""", rule["scope"]!.ToJsonString());

        await tab.TypeAsync("Але ці звітують щороку", "вантажі");
        await tab.Button("Зберегти").ClickAsync();
        await Expect(tab.Button("Вилучити")).ToBeVisibleAsync();
        Assert.Equal("yearly", (string?)(await admin.GetAsync("/calendar"))["enterprises"]!["00131050"]);

        await tab.GoAsync("/alerts/mutes");
        await tab.TypeAsync("Підприємство", "131050");
        await tab.TypeAsync("Причина", "Аудит");
        await tab.Main.Locator("form .primary").ClickAsync();
        await Expect(tab.Main.Locator("tbody")).ToContainTextAsync("Вантажі");
        Assert.Equal("00131050", Assert.Single(await admin.ListAsync("/mutes")).Text("enterprise"));
    }

    [Fact]
    public async Task An_acknowledged_alert_takes_another_comment_and_shows_both()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Fixtures.Insolvent);
        await admin.PostAsync("/scans?wait=true");
        var path = $"/alerts/{(await admin.ListAsync("/alerts"))[0].Text("id")}";
        await admin.PostAsync($"{path}/acknowledgement", new { comment = "Called the CFO" });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));

        await tab.GoAsync(path);
        await tab.TypeAsync("Comment", "A plan came");
        await tab.Button("Acknowledge").ClickAsync();

        await Expect(tab.Main.Locator(".list i")).ToHaveTextAsync(["Called the CFO", "A plan came"]);
        await Expect(tab.Field("Comment")).ToBeEmptyAsync();
    }
}
