using System.Net;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests;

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

        await using var tab = await web.OpenAsync();
        await tab.GoAsync("/sign-in/operator");
        await tab.Page.FillAsync("[name=Key]", Site.OperatorKey);
        await tab.Button("Sign in").ClickAsync();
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
}
