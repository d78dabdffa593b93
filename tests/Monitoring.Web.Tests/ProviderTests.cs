using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests;

public sealed class ProviderTests(WebFixture web)
{
    [Fact]
    public async Task Someone_invited_joins_through_the_provider_and_signs_in_through_it_afterwards()
    {
        var admin = await web.NewTenantAsync();
        var email = WebFixture.NewEmail();
        var subject = $"{Guid.NewGuid()}";
        using var joining = web.Provider.AgentOf(admin.Service, subject, email);
        await joining.SubmitAsync(await WebFixture.InviteAsync(admin, email, "analyst"), "provider");
        Assert.True(await joining.BelongsAsync(admin.Tenant));
        Assert.Equal("Named by SSO", Assert.Single(await admin.ListAsync("/people")).Text("name"));

        using var returning = web.Provider.AgentOf(admin.Service, subject, email);
        Assert.Equal("/alerts", (await returning.SubmitAsync("/sign-in?back=/alerts", "provider")).Path);
        Assert.True(await returning.BelongsAsync(admin.Tenant));
    }

    [Fact]
    public async Task The_address_that_a_provider_claims_opens_no_account()
    {
        var admin = await web.NewTenantAsync();
        var person = await WebFixture.EnrolAsync(admin, "admin");
        using var agent = web.Provider.AgentOf(admin.Service, $"{Guid.NewGuid()}", person.Email);
        Assert.Contains("Nobody here is known", (await agent.SubmitAsync("/sign-in", "provider")).Text);
        Assert.False(await agent.BelongsAsync(admin.Tenant));
    }

    [Fact]
    public async Task A_token_with_a_wrong_signature_is_refused()
    {
        var admin = await web.NewTenantAsync();
        var email = WebFixture.NewEmail();
        using var agent = web.Provider.AgentOf(admin.Service, TestProvider.Forged, email);
        var link = await WebFixture.InviteAsync(admin, email, "admin");
        Assert.Contains("did not sign you in", (await agent.SubmitAsync(link, "provider")).Text);
        Assert.Empty(await admin.ListAsync("/people"));
    }
}
