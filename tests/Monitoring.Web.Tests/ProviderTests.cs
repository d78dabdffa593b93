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

    [Theory]
    [InlineData("client_secret_basic", "client_secret_basic private_key_jwt", null)]
    [InlineData("client_secret_post", "client_secret_basic client_secret_post", null)]
    [InlineData("client_secret_basic", "client_secret_basic client_secret_post", "client_secret_basic")]
    public async Task Signing_in_works_behind_a_TLS_proxy_with_the_secret_sent_as_the_provider_takes_it(
        string takes, string lists, string? setting)
    {
        await using var provider = new TestProvider(takes, lists.Split(' '));
        var settings = await provider.StartAsync();
        settings["ForwardedHeaders_Enabled"] = "true";
        if (setting is not null)
            settings["Monitoring:Oidc:ClientAuthentication"] = setting;
        await using var service = await web.StartServiceAsync(settings);
        await using var proxy = await TlsProxy.StartAsync(service.Http.BaseAddress!);
        var admin = await service.NewTenantAsync();
        var email = WebFixture.NewEmail();
        using var agent = provider.SignIn(proxy.NewAgent(), "subject", email);

        var landing = await agent.SubmitAsync(await WebFixture.InviteAsync(admin, email, "viewer"), "provider");

        Assert.Equal($"{proxy.Address}signin-oidc", provider.RedirectAddress);
        Assert.Equal($"{proxy.Address}?tenant={admin.Tenant}", $"{landing.Address}");
        Assert.True(agent.Cookies.GetCookies(proxy.Address)["monitoring"] is { Secure: true, HttpOnly: true });
        Assert.True(await agent.BelongsAsync(admin.Tenant));
    }
}
