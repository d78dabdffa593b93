using System.Net;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests;

public sealed class SignInTests(WebFixture web)
{
    private const string Wrong = "The e-mail address or the password is wrong";

    [Fact]
    public async Task A_page_sends_a_stranger_to_sign_in_and_then_back_but_never_to_another_site()
    {
        var admin = await web.NewTenantAsync();
        var person = await WebFixture.EnrolAsync(admin, "viewer");
        using var agent = new FormAgent(admin.Service);
        var gate = await agent.GetAsync($"/alerts?tenant={admin.Tenant}");
        Assert.Equal("/sign-in", gate.Path);
        Assert.Equal($"/alerts?tenant={admin.Tenant}", (await agent.SignInAsync(person, gate.Address.PathAndQuery)).Address.PathAndQuery);
        foreach (var away in new[] { "http://127.0.0.1:1/", "//127.0.0.1:1/", "/\\127.0.0.1:1/", "/\t/127.0.0.1:1/" })
            Assert.Equal(agent.Http.BaseAddress, (await agent.SignInAsync(person, $"/sign-in?back={Uri.EscapeDataString(away)}")).Address);
    }

    [Fact]
    public async Task Five_failures_lock_an_account_even_when_made_together_and_the_operator_can_reset_it()
    {
        var admin = await web.NewTenantAsync();
        var person = await WebFixture.EnrolAsync(admin, "viewer");
        using var before = new FormAgent(admin.Service);
        await before.SignInAsync(person with { Email = person.Email.ToUpperInvariant() });
        await Task.WhenAll(Enumerable.Range(0, 5).Select(async _ =>
        {
            using var guesser = new FormAgent(admin.Service);
            Assert.Contains(Wrong, (await guesser.SignInAsync(person with { Password = "not the password" })).Text);
        }));
        using var agent = new FormAgent(admin.Service);
        Assert.Contains(Wrong, (await agent.SignInAsync(person)).Text);
        Assert.True(await before.BelongsAsync(admin.Tenant));

        var link = (await admin.Service.Operator.PostAsync("/password-resets", new { person.Email })).Text("path");
        await agent.SubmitAsync(link, "join", ("Password", "a new, long password"));
        Assert.Equal("/", (await agent.SignInAsync(person with { Password = "a new, long password" })).Path);
        Assert.False(await before.BelongsAsync(admin.Tenant));
    }

    [Fact]
    public async Task Changing_a_password_needs_the_old_one_and_ends_other_sessions()
    {
        var admin = await web.NewTenantAsync();
        var person = await WebFixture.EnrolAsync(admin, "viewer");
        using FormAgent here = new(admin.Service), elsewhere = new(admin.Service);
        await here.SignInAsync(person);
        await elsewhere.SignInAsync(person);
        Assert.Contains(
            "is wrong", (await here.SubmitAsync("/password", "password", ("Current", "no"), ("Next", "a new, long password"))).Text);
        (string, string)[] change = [("Current", person.Password), ("Next", "a new, long password")];
        var mistyped = await here.SubmitAsync("/password", "password", [.. change, ("Repeated", "a new, lnog password")]);
        Assert.Contains("The two passwords differ.", mistyped.Text);
        await here.SubmitAsync("/password", "password", [.. change, ("Repeated", "a new, long password")]);
        Assert.Equal((true, false), (await here.BelongsAsync(admin.Tenant), await elsewhere.BelongsAsync(admin.Tenant)));
    }

    [Fact]
    public async Task An_invitation_works_once_wants_a_long_password_and_can_be_revoked()
    {
        var admin = await web.NewTenantAsync();
        using var agent = new FormAgent(admin.Service);
        var link = await WebFixture.InviteAsync(admin, WebFixture.NewEmail(), "analyst");
        Assert.Contains("from 12 to", (await agent.SubmitAsync(link, "join", ("Password", "short"))).Text);
        await agent.SubmitAsync(link, "join", ("Password", "long enough to be taken"));
        Assert.True(await agent.BelongsAsync(admin.Tenant));
        Assert.Contains("has been used", (await agent.GetAsync(link)).Text);

        var second = await WebFixture.InviteAsync(admin, WebFixture.NewEmail(), "viewer");
        var id = Assert.Single(await admin.ListAsync("/invitations")).Text("id");
        Assert.Equal(HttpStatusCode.NotFound, await (await web.NewTenantAsync()).StatusAsync("DELETE", $"/invitations/{id}"));
        await admin.DeleteAsync($"/invitations/{id}");
        Assert.Contains("has been revoked", (await agent.GetAsync(second)).Text);
    }

    [Fact]
    public async Task A_second_tenants_link_opens_no_account_and_removal_from_one_leaves_the_other()
    {
        var first = await web.NewTenantAsync();
        var second = await web.NewTenantAsync();
        var person = await WebFixture.EnrolAsync(first, "admin");
        var link = await WebFixture.InviteAsync(second, person.Email, "viewer");
        using var agent = new FormAgent(first.Service);
        Assert.Contains("Sign in to accept", (await agent.GetAsync(link)).Text);

        await agent.SignInAsync(person);
        Assert.False(await agent.BelongsAsync(second.Tenant));
        await agent.SubmitAsync(link, "accept");
        Assert.True(await agent.BelongsAsync(second.Tenant));
        Assert.Equal(HttpStatusCode.Forbidden, (await agent.GetAsync($"/downloads/benchmark.json?tenant={second.Tenant}")).Status);

        await first.DeleteAsync($"/people/{Assert.Single(await first.ListAsync("/people")).Text("id")}");
        Assert.Equal((false, true), (await agent.BelongsAsync(first.Tenant), await agent.BelongsAsync(second.Tenant)));
    }

    [Fact]
    public async Task A_form_needs_its_token_and_the_api_takes_no_cookie()
    {
        var admin = await web.NewTenantAsync();
        var person = await WebFixture.EnrolAsync(admin, "admin");
        using var agent = new FormAgent(admin.Service);
        var bare = await agent.PostAsync("/sign-in", ("_handler", "password"), ("Email", person.Email), ("Password", person.Password));
        Assert.Equal(HttpStatusCode.BadRequest, bare.Status);
        await agent.SignInAsync(person);
        Assert.Equal(HttpStatusCode.Unauthorized, (await agent.GetAsync("/api/v1/me")).Status);
        Assert.True(agent.Cookies.GetAllCookies()["monitoring"]!.HttpOnly);
    }

    [Fact]
    public async Task Pages_have_a_content_policy_and_off_loopback_cookies_are_secure()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/sign-in") { Headers = { Host = "monitoring.example.com" } };
        using var http = new HttpClient(
            new HttpClientHandler { UseCookies = false })
        { BaseAddress = (await web.ServiceAsync()).Http.BaseAddress };
        using var response = await http.SendAsync(request, TestContext.Current.CancellationToken);
        Assert.StartsWith("default-src 'self';", response.Headers.GetValues("Content-Security-Policy").First());
        Assert.Contains("; secure", Assert.Single(response.Headers.GetValues("Set-Cookie")));
    }

    [Fact]
    public async Task A_cookie_is_good_on_a_node_that_starts_later()
    {
        await using var postgres = new TestPostgres();
        var database = await postgres.CreateDatabaseAsync();
        var first = await TestService.StartAsync(database);
        var admin = await first.NewTenantAsync();
        using var agent = new FormAgent(first);
        await agent.SignInAsync(await WebFixture.EnrolAsync(admin, "viewer"));
        await first.DisposeAsync();

        await using var source = Npgsql.NpgsqlDataSource.Create(database);
        await using var keys = source.CreateCommand("select count(*) from monitoring.protection_keys");
        Assert.Equal(1L, await keys.ExecuteScalarAsync(TestContext.Current.CancellationToken));
        await using var second = await TestService.StartAsync(database);
        using var moved = new FormAgent(second);
        moved.Cookies.Add(agent.Cookies.GetAllCookies());
        Assert.True(await moved.BelongsAsync(admin.Tenant));
    }
}
