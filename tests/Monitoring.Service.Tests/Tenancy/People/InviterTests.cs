using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Service.Tests.Support;
using Monitoring.Service.Tests.Tenancy.Tenants;
using Npgsql;

namespace Monitoring.Service.Tests.Tenancy.People;

/// <summary>An invitation lasts only while whoever made it is an admin.</summary>
public sealed class InviterTests(SharedService shared)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(null)]
    [InlineData("analyst")]
    public async Task Removing_or_demoting_an_admin_ends_the_invitations_of_that_admin_alone(string? newRole)
    {
        var admin = await shared.NewTenantAsync();
        var (person, caller) = await EnrolAdminAsync(admin);
        var theirs = await InviteAsPersonAsync(admin, caller);
        var others = await InviteAsync(admin);
        await admin.PutAsync($"/people/{person}", new { role = "admin" });
        Assert.True(await WorksAsync(admin, theirs));

        await (newRole is null ? admin.DeleteAsync($"/people/{person}") : admin.PutAsync($"/people/{person}", new { role = newRole }));

        Assert.False(await WorksAsync(admin, theirs));
        Assert.True(await WorksAsync(admin, others));
        Assert.Single(await admin.ListAsync("/invitations"));
    }

    [Fact]
    public async Task Promoting_the_admin_again_does_not_bring_them_back()
    {
        var admin = await shared.NewTenantAsync();
        var (person, caller) = await EnrolAdminAsync(admin);
        var secret = await InviteAsPersonAsync(admin, caller);

        await admin.PutAsync($"/people/{person}", new { role = "viewer" });
        await admin.PutAsync($"/people/{person}", new { role = "admin" });

        Assert.False(await WorksAsync(admin, secret));
    }

    [Fact]
    public async Task Deleting_an_admin_key_ends_its_invitations_even_one_that_was_in_flight()
    {
        var admin = await shared.NewTenantAsync();
        var key = await admin.PostAsync("/keys", new { name = "Leaving", role = "admin" });
        var leaving = admin with { Key = key.Text("api_key") };
        var secret = await InviteAsync(leaving);
        var late = await HeldRequest.StartAsync(leaving, "POST", "/invitations", """{"email": "late@example.org", "role": "admin"}""");

        await admin.DeleteAsync($"/keys/{key.Text("id")}");
        await late.FinishAsync();

        Assert.False(await WorksAsync(admin, secret));
        Assert.Empty(await admin.ListAsync("/invitations"));
    }

    [Fact]
    public async Task An_invitation_stored_without_its_inviter_works_until_any_admin_leaves()
    {
        var admin = await shared.NewTenantAsync();
        var viewerKey = await admin.PostAsync("/keys", new { name = "Viewer", role = "viewer" });
        var adminKey = await admin.PostAsync("/keys", new { name = "Admin", role = "admin" });
        var secret = await InviteAsync(admin);
        await using var database = NpgsqlDataSource.Create(admin.Service.Database);
        await using var forget = database.CreateCommand(
            "update monitoring.mt_doc_invitation set data = data - 'invited_by' where data ->> 'tenant' = $1");
        forget.Parameters.AddWithValue(admin.Tenant);
        await forget.ExecuteNonQueryAsync(Cancellation);
        var byOperator = await admin.Service.Operator.PostAsync($"/tenants/{admin.Tenant}/invitations", new { email = NewEmail() });

        await admin.DeleteAsync($"/keys/{viewerKey.Text("id")}");
        Assert.True(await WorksAsync(admin, secret));

        await admin.DeleteAsync($"/keys/{adminKey.Text("id")}");
        Assert.False(await WorksAsync(admin, secret));
        Assert.True(await WorksAsync(admin, byOperator.Text("secret")));
    }

    private static string NewEmail() => $"{Guid.NewGuid():N}@example.org";

    private static IServiceProvider ServicesOf(ApiClient client) => ((TestService)client.Service).Services;

    private static async Task<string> InviteAsync(ApiClient admin) =>
        (await admin.PostAsync("/invitations", new { email = NewEmail(), role = "admin" })).Text("secret");

    /// <summary>As the page does, since the API takes only keys.</summary>
    private static async Task<string> InviteAsPersonAsync(ApiClient tenant, Caller person)
    {
        var store = ServicesOf(tenant).GetRequiredService<Marten.IDocumentStore>();
        var link = await Invitations.CreateAsync(new(NewEmail(), "admin"), person, store, TimeProvider.System, Cancellation);
        return link.Value!.Secret;
    }

    private static async Task<(Guid Person, Caller Caller)> EnrolAdminAsync(ApiClient admin)
    {
        await using var scope = ServicesOf(admin).CreateAsyncScope();
        var acceptance = scope.ServiceProvider.GetRequiredService<InvitationAcceptance>();
        var session = await acceptance.WithPasswordAsync(await InviteAsync(admin), "Leaving", "a long enough password", Cancellation);
        var user = await scope.ServiceProvider.GetRequiredService<Sessions>().FindAsync(session.Value!.Id, Cancellation);
        return (user!.Person!.Id, user.Tenants[0].Caller);
    }

    private static async Task<bool> WorksAsync(ApiClient tenant, string secret)
    {
        await using var scope = ServicesOf(tenant).CreateAsyncScope();
        var details = await scope.ServiceProvider.GetRequiredService<InvitationAcceptance>().DescribeAsync(secret, Cancellation);
        return !details.Failed;
    }
}
