using System.Text.RegularExpressions;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Policies;

public sealed partial class PolicyPageTests(WebFixture web)
{
    private const string Scorecard =
        """{"methods": [{"id": "bank", "name": "Bank's card", "terms": [{"ratio": "current_ratio", "weight": 2}]}]}""";

    [Fact]
    public async Task On_a_slow_link_JSON_with_a_typo_is_never_saved_without_its_scorecard()
    {
        var admin = await web.NewTenantAsync();
        await using var tab = await web.OpenOverLinkAsync(await WebFixture.EnrolAsync(admin, "admin"));
        await tab.GoAsync("/settings/policy");
        await tab.TypeAsync("Fewest peers", "12");
        await tab.Page.GetByText("The whole policy as JSON").ClickAsync();
        await Expect(tab.Field("JSON")).ToHaveValueAsync(TwelvePeers());

        tab.Network.Delay = TimeSpan.FromMilliseconds(200);
        await tab.Field("JSON").FillAsync(Scorecard.Replace("weight", "wieght"));
        await tab.Button("Save and rescore").ClickAsync();
        await tab.ShowsAsync("methods[0].terms[0].wieght is not a field here");
        await Expect(tab.Page.Locator(".saved")).ToBeEmptyAsync();

        // It would be version 2 if the first press had saved the form's edit.
        await tab.Field("JSON").FillAsync(Scorecard);
        await tab.Button("Save and rescore").ClickAsync();
        await tab.ShowsAsync("Saved as version 1.");
        await tab.ShowsAsync("Scorecard › Bank's card › Current ratio › Weight: — → 2");
        Assert.Equal("bank", Assert.Single((await admin.GetAsync("/policy")).List("policy.methods")).Text("id"));

        await tab.Field("Fewest peers").FillAsync("13");
        await Expect(tab.Page.Locator(".saved")).ToBeEmptyAsync();

        // Each line is an edit of its own, so the server is many renders ahead of the browser when the field's edit reaches it.
        await tab.Field("JSON").FillAsync(Scorecard + new string('\n', 40));
        await tab.Field("Fewest peers").FillAsync("14");
        await tab.Button("Save and rescore").ClickAsync();
        await tab.ShowsAsync("Saved as version 2.");
        Assert.Equal(14, (await admin.GetAsync("/policy")).Count("policy.min_peers"));

        tab.Network.Delay = TimeSpan.Zero;
        var condition = new { kind = "method", method = "bank", score = 1 };

        // Sending the policy back unchanged waits until its scorecard is in force.
        await admin.PutAsync("/policy?wait=true", await admin.GetAsync("/policy"));
        await admin.PostAsync("/rules", new { id = "rule-d8154b4b", name = "Weak by the bank's card", condition });
        await tab.Field("JSON").FillAsync("{}");
        await tab.Button("Preview the effect").ClickAsync();
        await tab.ShowsAsync("The rule “Weak by the bank's card” needs a method");
    }

    [Fact]
    public async Task In_Ukrainian_a_sector_is_picked_and_a_percent_field_is_advised_in_percent()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Fixtures.Sound, sector: "IT & Telecom");
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"), "uk-UA", width: 390);
        await tab.GoAsync("/settings/policy");
        await tab.Button("Додати").First.ClickAsync();
        await tab.TypeAsync("Галузь", "Telecoms");
        await tab.ShowsAsync("Збігів немає.");
        await tab.TypeAsync("Прибутковість, %", "150");
        await tab.ShowsAsync("Від -100% до 100%.");
        var save = tab.Main.Locator(".card.row button").Nth(1);
        await save.ClickAsync();
        await Expect(tab.Page.Locator(".trouble")).ToHaveTextAsync("Прибутковість, %: має бути від -100% до 100%, а вказано 150%.");

        await tab.TypeAsync("Галузь", "it & telecom");
        await tab.Field("Прибутковість, %").FillAsync("7,5%");
        await save.ClickAsync();
        await tab.ShowsAsync("IT & Telecom");
        var margin = Assert.Single((await admin.GetAsync("/policy")).List("policy.bankruptcy_warning.sector_margins"));
        Assert.Equal(("IT & Telecom", 0.075), (margin.Text("sector"), margin.Number("operating_margin")));
        Assert.Empty(await tab.SeriousViolationsAsync());
    }

    [GeneratedRegex("\"min_peers\": 12")]
    private static partial Regex TwelvePeers();
}
