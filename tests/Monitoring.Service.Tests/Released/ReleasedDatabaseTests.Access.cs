using System.Net;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Released;

// Keys, sessions, passwords and invitations.
public abstract partial class ReleasedDatabaseTests
{
    [Theory]
    [InlineData("admin")]
    [InlineData("analyst")]
    [InlineData("viewer")]
    [InlineData("submitter")]
    public async Task A_key_keeps_its_role(string role)
    {
        var me = await released.Service.WithKey(Answers.Text($"keys.{role}")).GetAsync("/me");

        Assert.Equal(role, me.Text("role"));
    }

    [Fact]
    public async Task A_submitter_still_sees_only_its_own_enterprise()
    {
        var submitter = released.Service.WithKey(Answers.Text("keys.submitter"));

        Assert.Equal(HttpStatusCode.OK, await submitter.StatusAsync("GET", "/enterprises/BAKERY"));
        Assert.Single(await submitter.ListAsync("/enterprises"));
    }

    [Fact]
    public async Task People_are_still_signed_in()
    {
        Assert.NotEmpty(Answers.List("people"));
        foreach (var person in Answers.List("people"))
        {
            using var browser = new FormBrowser(released.Service, person.Text("cookie"));

            Assert.True(await browser.IsSignedInToAsync("holding"));
            Assert.False(await browser.IsSignedInToAsync("register"));
        }
    }

    [Fact]
    public async Task A_password_still_signs_in()
    {
        var person = Answers.List("people")[0];
        using var browser = new FormBrowser(released.Service);
        Assert.False(await browser.IsSignedInToAsync("holding"));
        var fields = new Dictionary<string, string> { ["Email"] = person.Text("email"), ["Password"] = person.Text("password") };

        await browser.SubmitAsync("/sign-in", "password", fields);

        Assert.True(await browser.IsSignedInToAsync("holding"));
    }

    [Fact]
    public async Task The_open_invitation_can_be_accepted()
    {
        using var browser = new FormBrowser(released.Service);
        var fields = new Dictionary<string, string> { ["Name"] = "Demo guest", ["Password"] = "a new long password" };

        await browser.SubmitAsync(Answers.Text("invitation"), "join", fields);

        Assert.True(await browser.IsSignedInToAsync("census"));
        var person = Assert.Single(await released.Importer.ListAsync("/people"));
        Assert.Equal("invited@example.org", person.Text("email"));
        Assert.Equal("viewer", person.Text("role"));
    }
}
