using System.Net;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Settings;

public sealed class TenantsPageTests(WebFixture web)
{
    [Fact]
    public async Task The_operator_sees_a_tenant_that_is_set_aside_and_retries_it()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Fixtures.Sound);
        await using var member = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"));
        await Expect(member.Page.Locator("tbody th")).ToHaveCountAsync(1);

        var sequence = await RawDatabase.AppendAsync(admin, "enterprise/A", "garbled", """{"by": {"id": "key:1", "name": "A key"}}""");
        await member.ShowsAsync("This tenant is set aside");
        await Expect(member.Page.Locator("tbody th")).ToHaveCountAsync(0);

        await using var tab = await OpenAsOperatorAsync();
        await tab.ShowsAsync($"Event {sequence} has an unknown type.");
        await tab.Button("Retry scoring").ClickAsync();
        await tab.ShowsAsync("The tenant is still set aside.");
        Assert.Empty(await tab.SeriousViolationsAsync());

        await RawDatabase.SqlAsync(admin.Service, $"update monitoring.mt_events set type = 'failure_retracted' where seq_id = {sequence}");
        await tab.Button("Retry scoring").ClickAsync();
        await Expect(tab.Button("Retry scoring")).ToHaveCountAsync(0);
        Assert.Equal(HttpStatusCode.OK, await admin.StatusAsync("GET", "/assessments"));
        await Expect(member.Page.Locator("tbody th")).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task A_tenant_is_created_only_with_its_invitation_and_deleted_only_by_typing_its_id()
    {
        var id = $"t-{Guid.NewGuid():N}";
        await using var tab = await OpenAsOperatorAsync();
        var row = tab.Page.Locator("tr", new() { HasText = id });
        await tab.TypeAsync("Name", "Short-lived");
        await tab.TypeAsync("Id: small Latin letters, digits, hyphens", id);
        await tab.TypeAsync("First admin's e-mail", "two..dots@example");
        await tab.Button("Create").ClickAsync();
        await tab.ShowsAsync("E-mail: must be an address such as");

        // The id would be taken if the first attempt had created the tenant.
        await tab.TypeAsync("First admin's e-mail", WebFixture.NewEmail());
        await tab.Button("Create").ClickAsync();
        await Expect(row).ToContainTextAsync("Working");
        await using var admin = await web.OpenAsync();
        await admin.GoAsync(await tab.Page.Locator(".notice code").InnerTextAsync());
        await admin.Page.FillAsync("[name=Name]", "First");
        await admin.Page.FillAsync("[name=Password]", "long enough to be taken");
        await admin.Page.FillAsync("[name=Repeated]", "long enough to be taken");
        await admin.Button("Continue").ClickAsync();
        await admin.ShowsAsync("There are no statements yet");
        await admin.GoAsync("/settings/keys");
        await admin.ShowsAsync("Make a key");
        await Expect(admin.Page.Locator("tbody tr")).ToHaveCountAsync(0);
        await Expect(tab.Page.Locator(".notice code")).ToHaveCountAsync(0);

        await tab.Button($"Delete: {id}").ClickAsync();
        await tab.ShowsAsync("This erases “Short-lived” for good");
        await tab.TypeAsync("To confirm, type its id", "yes");
        await tab.Button("Delete for good").ClickAsync();
        await tab.ShowsAsync("That is not this tenant's id");
        await tab.TypeAsync("To confirm, type its id", id);
        await tab.Button("Delete for good").ClickAsync();
        await Expect(row).ToHaveCountAsync(0);
        await Expect(admin.Page.Locator("h1")).ToHaveTextAsync("Sign in");
    }

    private async Task<Tab> OpenAsOperatorAsync()
    {
        var tab = await web.OpenAsync();
        await tab.GoAsync("/sign-in/operator");
        await tab.Page.FillAsync("[name=Key]", Site.OperatorKey);
        await tab.Button("Sign in").ClickAsync();
        return tab;
    }
}
