using System.Net;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Tenancy.ApiKeys;

public sealed class AccessTests(SharedService shared)
{
    [Fact]
    public async Task The_same_code_in_two_tenants_shares_nothing()
    {
        var (one, other) = (await shared.NewTenantAsync(), await shared.NewTenantAsync());
        await one.SubmitAsync("SAME", "2024Q4", Sound);
        var import = await one.ImportAsync(Csv(("MINE", "2024Q4", Sound)));
        await other.SubmitAsync("SAME", "2024Q4", Insolvent);

        var (first, second) = (await one.AssessmentAsync("SAME", "2024Q4"), await other.AssessmentAsync("SAME", "2024Q4"));
        Assert.Equal((2.5, 2), (first.Number("ratios.current_ratio.value"), first.Count("peers")));
        Assert.Equal((0.1, 1), (second.Number("ratios.current_ratio.value"), second.Count("peers")));
        foreach (var path in new[] { "/enterprises/MINE", "/enterprises/MINE/statements", $"/imports/{import.Text("id")}" })
            Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync("GET", path));
        Assert.DoesNotContain("MINE", await other.TextAsync("/assessments?format=csv"));
        Assert.Empty(await other.ListAsync("/imports"));
    }

    [Theory]
    [InlineData("admin", true, true, true)]
    [InlineData("analyst", true, true, false)]
    [InlineData("viewer", false, false, false)]
    [InlineData("submitter", true, false, false)]
    public async Task A_role_does_only_what_it_may(string role, bool files, bool describes, bool makesKeys)
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2023Q4", Sound);
        var caller = await admin.AsAsync(role, role == "submitter" ? ["A"] : []);

        async Task<bool> May(string method, string path, object body) =>
            await caller.SendAsync(method, path, body) is { Status: not HttpStatusCode.Forbidden } reply && reply.Succeeded() is not null;
        Assert.Equal(files, await May("PUT", "/enterprises/A/statements/2024Q4", new { months = 12, items = Sound }));
        Assert.Equal(describes, await May("PATCH", "/enterprises/A", new { group = "North" }));
        Assert.Equal(makesKeys, await May("POST", "/keys", new { name = "More", role = "viewer" }));
        Assert.False(await May("POST", "/tenants", new { id = "mine", name = "Mine", currency = "UAH" }));
        Assert.Equal(role, (await caller.GetAsync("/me")).Text("role"));
    }

    [Fact]
    public async Task A_submitter_sees_and_files_for_only_its_own_enterprises()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(Enumerable.Range(0, 12).Select(i => ($"E{i}", "2024Q4", Sound.With(("net_profit", 100 * i))))));
        var submitter = await admin.AsAsync("submitter", "E3");

        Assert.Equal("E3", Assert.Single(await submitter.ListAsync("/enterprises")).Text("code"));
        Assert.Equal("E3", Assert.Single(await submitter.ListAsync("/assessments")).Text("enterprise"));
        Assert.Empty(await submitter.ListAsync("/assessments?enterprise=E4"));
        Assert.Empty(await submitter.ListAsync("/imports"));
        Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("GET", "/enterprises/E4/assessments/2024Q4"));
        Assert.Equal(HttpStatusCode.Forbidden, await submitter.StatusAsync("GET", "/cohorts/10/2024Q4/ranking"));
        Assert.Contains("\"hi\"", await admin.TextAsync("/enterprises/E3/assessments/2024Q4"));
        Assert.DoesNotContain("\"hi\"", await submitter.TextAsync("/enterprises/E3/assessments/2024Q4"));

        var import = await submitter.ImportAsync(Csv(("E3", "2023Q4", Sound), ("E4", "2023Q4", Sound)));
        Assert.Equal((1, 1), (import.Count("accepted"), import.Count("refused")));
    }

    [Fact]
    public async Task A_key_is_stored_hashed_and_dies_when_deleted()
    {
        var admin = await shared.NewTenantAsync();
        var made = await admin.PostAsync("/keys", new { name = "Reader", role = "viewer" });
        var viewer = admin with { Key = made.Text("api_key") };
        await viewer.GetAsync("/assessments");

        await using var database = NpgsqlDataSource.Create(admin.Service.Database);
        await using var read = database.CreateCommand($"select data::text from monitoring.mt_doc_api_key where id = '{made.Text("id")}'");
        Assert.DoesNotContain(viewer.Key!, (string)(await read.ExecuteScalarAsync(TestContext.Current.CancellationToken))!);

        Assert.Equal(HttpStatusCode.NotFound, await (await shared.NewTenantAsync()).StatusAsync("DELETE", $"/keys/{made.Text("id")}"));
        await admin.DeleteAsync($"/keys/{made.Text("id")}");
        Assert.Equal(HttpStatusCode.Unauthorized, await viewer.StatusAsync("GET", "/assessments"));
    }

    [Theory]
    [InlineData("", "Name", "UAH", "id")]
    [InlineData("Upper", "Name", "UAH", "id")]
    [InlineData("line\n", "Name", "UAH", "id")]
    [InlineData("fine", " ", "UAH", "name")]
    [InlineData("fine", "Name", "hryvnia", "currency")]
    public async Task A_bad_tenant_is_refused(string id, string name, string currency, string field) =>
        (await (await shared.GetAsync()).Operator.SendAsync("POST", "/tenants", new { id, name, currency })).IsInvalid(field);

    [Fact]
    public async Task A_tenant_is_made_once_and_the_operator_reads_none_of_its_data()
    {
        var admin = await shared.NewTenantAsync();
        var again = new { id = admin.Tenant, name = "Again", currency = "UAH" };
        Assert.Equal(HttpStatusCode.Conflict, await admin.Service.Operator.StatusAsync("POST", "/tenants", again));
        Assert.Equal(HttpStatusCode.Forbidden, await admin.Service.Operator.StatusAsync("GET", "/assessments"));
    }
}
