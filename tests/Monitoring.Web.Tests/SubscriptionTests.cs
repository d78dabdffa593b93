using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Web.Tests;

public sealed class SubscriptionTests(WebFixture web)
{
    /// <summary>The tenant has no alerts, so nothing is sent to the address.</summary>
    [Fact]
    public async Task A_person_subscribes_to_their_own_cases_and_makes_that_weekly()
    {
        var admin = await web.NewTenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/alerts/subscriptions");
        await tab.Field("Messages about").SelectOptionAsync("OwnCases");
        await Expect(tab.Page.GetByLabel("Also when an alert gets much worse")).ToHaveCountAsync(0);
        await tab.Button("Subscribe").ClickAsync();
        await tab.ShowsAsync("Own cases · After each scan");

        await tab.Field("Digest").Last.SelectOptionAsync("Week");

        await tab.ShowsAsync("Own cases · Weekly");
        Assert.Equal("own_cases", Assert.Single(await admin.ListAsync("/subscriptions")).Text("about"));
    }

    [Fact]
    public async Task Subscribing_twice_makes_one_webhook_and_its_secret_shows_until_it_is_replaced()
    {
        var admin = await web.NewTenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        await tab.GoAsync("/alerts/subscriptions");
        await tab.Field("Channel").SelectOptionAsync("webhook");
        await Expect(tab.Page.GetByLabel("Also when an alert gets much worse")).Not.ToBeCheckedAsync();
        await tab.TypeAsync("Address", "https://receiver.invalid/alerts");
        await tab.Button("Subscribe").ClickAsync();
        var secrets = tab.Main.Locator("code");
        var secret = await secrets.InnerTextAsync();

        await tab.Button("Subscribe").ClickAsync();
        await tab.ShowsAsync("You already have this subscription");
        await Expect(secrets).ToHaveTextAsync([secret]);
        Assert.False((bool)Assert.Single(await admin.ListAsync("/subscriptions"))["include_worsened"]!);

        await tab.Button("Tell of alerts that get much worse").ClickAsync();
        await Expect(tab.Button("Stop telling of alerts that get much worse")).ToBeEnabledAsync();
        Assert.True((bool)Assert.Single(await admin.ListAsync("/subscriptions"))["include_worsened"]!);

        await tab.Button("New secret").ClickAsync();
        await tab.ConfirmAsync("Replace the secret");
        await Expect(tab.Main).Not.ToContainTextAsync(secret);
        await Expect(secrets).ToHaveCountAsync(1);

        await admin.PostAsync($"/subscriptions/{Assert.Single(await admin.ListAsync("/subscriptions")).Text("id")}/secret");
        await tab.Button("Turn off").ClickAsync();
        await Expect(secrets).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_new_subscriber_gets_the_open_alerts_and_the_log_follows_each_delivery_on_a_phone()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await web.NewTenantAsync();
        await admin.PutAsync("/enterprises/A/statements/2024Q4", new { months = 12, name = "Млин", items = Insolvent });
        await admin.PostAsync("/scans?wait=true");
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"), "uk-UA", width: 390);
        await tab.GoAsync("/alerts/subscriptions");
        await Expect(tab.Link("Підписки")).ToBeInViewportAsync(new() { Ratio = 1 });
        await tab.Field("Канал").SelectOptionAsync("webhook");
        await Expect(tab.Field("Адреса")).ToHaveAttributeAsync("type", "url");
        await tab.TypeAsync("Адреса", receiver.Url);
        await tab.Page.GetByLabel("Надіслати також уже відкриті сповіщення").CheckAsync();
        await tab.Page.GetByLabel("Критичний стан").CheckAsync();
        await tab.Main.Locator("form .primary").ClickAsync();
        await Expect(tab.Main.Locator("code")).ToBeVisibleAsync();
        await admin.PostAsync("/scans?wait=true");
        await receiver.WaitForAsync(1);

        // The page is loaded while the receiver still holds the test.
        var answered = new TaskCompletionSource();
        receiver.Answer = _ => answered.Task;
        await tab.Button("Надіслати тест").ClickAsync();
        await receiver.WaitForAsync(2);
        await tab.GoAsync("/alerts/subscriptions");
        await tab.ShowsAsync("Надсилається…");
        answered.SetResult();

        await Expect(tab.Main.GetByText("Доставлено", new() { Exact = true })).ToHaveCountAsync(2);
        await Expect(tab.Link("Критичний стан: Млин")).ToBeVisibleAsync();
        Assert.True(await tab.Main.Locator(".scroll").EvaluateAsync<bool>("table => table.scrollWidth <= table.clientWidth"));
    }

    [Fact]
    public async Task An_alert_shows_its_latest_reading_and_all_that_happened_to_it_in_order()
    {
        var admin = await web.NewTenantAsync();
        var condition = new { kind = "ratio", ratio = "current_ratio", below = 3 };
        await admin.PostAsync("/rules", new { id = "thin", name = "Thin cover", condition });
        await FileAsync("2024Q2", Sound);
        var path = $"/alerts/{Assert.Single(await admin.ListAsync("/alerts?rule=thin")).Text("id")}";
        await FileAsync("2024Q3", Sound.With(("current_assets", 3800), ("cash", 100), ("inventories", 100)));
        await admin.PostAsync($"{path}/acknowledgement", new { comment = "Called the CFO" });
        await FileAsync("2024Q4", Insolvent);

        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"));
        await tab.GoAsync("/alerts?rule=thin");
        await tab.ShowsAsync("Current ratio is 0.100 in");
        await tab.GoAsync(path);
        await Expect(tab.Main.Locator(".verdict")).ToContainTextAsync(["is 0.100 in", "is 2.500 in"]);
        await Expect(tab.Main.Locator(".list li"))
            .ToContainTextAsync(["Raised on", "from 2.500 to 1.900", "Called the CFO", "from 1.900 to 0.100"]);

        async Task FileAsync(string period, IReadOnlyDictionary<string, decimal> items)
        {
            await admin.SubmitAsync("A", period, items);
            await admin.PostAsync("/scans?wait=true");
        }
    }
}
