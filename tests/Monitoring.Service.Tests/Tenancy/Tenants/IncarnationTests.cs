using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Tenancy.Tenants;

/// <summary>A tenant is deleted and its id is reused while requests of the old one are still under way.</summary>
public sealed class IncarnationTests(SharedService shared, TestPostgres postgres)
{
    private const string Statement = """{"months": 12, "sector": "10.71", "items": {"total_assets": 100, "equity": 40}}""";

    [Fact]
    public async Task Requests_in_flight_do_not_reach_a_new_tenant_of_the_same_id()
    {
        var old = await shared.NewTenantAsync();
        Assert.DoesNotContain("incarnation", await old.TextAsync("/me"));
        await AssertNothingCrossesAsync(old, old.Service);
    }

    [Fact]
    public async Task Nor_do_they_when_another_node_deletes_a_tenant_of_a_further_database()
    {
        var main = await postgres.CreateDatabaseAsync();
        var settings = new Dictionary<string, string>
        {
            ["Monitoring__Databases__East__ConnectionString"] = await postgres.CreateDatabaseAsync(),
            ["Monitoring__Databases__East__Tenants"] = "east",
        };
        using var first = await ServiceProcess.StartAsync(main, settings);
        using var second = await ServiceProcess.StartAsync(main, settings);

        await AssertNothingCrossesAsync(await CreateAsync(first, "east"), second);
    }

    [Fact]
    public async Task Writes_that_race_with_the_deletion_leave_nothing_behind()
    {
        var old = await shared.NewTenantAsync();
        var writing = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        async Task MakeKeysUntilRefusedAsync()
        {
            Reply reply;
            do
            {
                reply = await old.SendAsync("POST", "/keys", new { name = "Late", role = "admin" });
                writing.TrySetResult();
            }
            while (reply.Status == HttpStatusCode.Created);
            Assert.True(reply.Status is HttpStatusCode.Unauthorized or HttpStatusCode.NotFound, reply.Text);
        }

        var writers = Task.WhenAll(Enumerable.Range(0, 6).Select(_ => MakeKeysUntilRefusedAsync()));
        await writing.Task;
        var fresh = await ReplaceAsync(old.Service, old.Tenant);
        await writers;

        Assert.Equal("First admin", Assert.Single(await fresh.ListAsync("/keys")).Text("name"));
    }

    private static async Task AssertNothingCrossesAsync(ApiClient old, Site deletingNode)
    {
        HeldRequest[] requests =
        [
            await HeldRequest.StartAsync(old, "POST", "/keys", """{"name": "Late", "role": "admin"}"""),
            await HeldRequest.StartAsync(old, "POST", "/invitations", """{"email": "old@example.org", "role": "admin"}"""),
            await HeldRequest.StartAsync(old, "POST", "/subscriptions", """{"channel": "email", "address": "old@example.org"}"""),
            await HeldRequest.StartAsync(old, "PUT", "/enterprises/OLD/statements/2024Q4", Statement),
            await HeldRequest.StartAsync(old, "PATCH", "/enterprises/NEW", """{"name": "Renamed by the old tenant"}"""),
            await HeldRequest.StartAsync(old, "POST", "/imports", "enterprise,period,total_assets\nOLD,2024Q4,100\n"),
            await HeldRequest.StartAsync(old, "POST", "/policy/preview", """{"policy": {}}"""),
        ];
        var fresh = await ReplaceAsync(deletingNode, old.Tenant);
        await fresh.SubmitAsync("NEW", "2024Q4", Sound);

        var statuses = await Task.WhenAll(requests.Select(request => request.FinishAsync()));

        Assert.All(statuses, status => Assert.Equal(HttpStatusCode.NotFound, status));
        Assert.Single(await fresh.ListAsync("/keys"));
        Assert.Empty(await fresh.ListAsync("/invitations"));
        Assert.Empty(await fresh.ListAsync("/subscriptions"));
        Assert.Empty(await fresh.ListAsync("/imports"));
        Assert.Equal(HttpStatusCode.NotFound, await fresh.StatusAsync("GET", "/enterprises/OLD/statements/2024Q4"));
        Assert.DoesNotContain("Renamed", await fresh.TextAsync("/enterprises/NEW"));
    }

    private static async Task<ApiClient> ReplaceAsync(Site node, string id)
    {
        await node.Operator.DeleteAsync($"/tenants/{id}?confirm={id}");
        return await CreateAsync(node, id);
    }

    private static async Task<ApiClient> CreateAsync(Site node, string id)
    {
        var created = await node.Operator.PostAsync("/tenants", new { id, name = id, currency = "UAH" });
        return node.WithKey(created.Text("api_key"), id);
    }
}
