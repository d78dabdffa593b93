using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Web.Tests;

public sealed class SubscriptionTests(WebFixture web)
{
    /// <summary>The tenant has no alerts, so nothing is sent to the address.</summary>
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
        await Expect(tab.Main).Not.ToContainTextAsync(secret);
        await Expect(secrets).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task An_alert_shows_that_it_got_much_worse()
    {
        var admin = await web.NewTenantAsync();
        var condition = new { kind = "ratio", ratio = "current_ratio", below = 3 };
        await admin.PostAsync("/rules", new { id = "thin", name = "Thin cover", condition });
        foreach (var (period, items) in new[] { ("2024Q3", Sound), ("2024Q4", Insolvent) })
        {
            await admin.SubmitAsync("A", period, items);
            await admin.PostAsync("/scans?wait=true");
        }

        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"));
        await tab.GoAsync($"/alerts/{Assert.Single(await admin.ListAsync("/alerts?rule=thin")).Text("id")}");
        await tab.ShowsAsync("It went from 2.500 to 0.100 in");
    }
}
