using System.Net;
using System.Text;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.CovenantClient;

namespace Monitoring.Service.Tests.Alerting.Covenants;

public sealed class CovenantApiTests(SharedService shared)
{
    [Fact]
    public async Task A_covenant_is_tested_in_past_quarters_changed_waived_and_removed_and_its_past_is_kept()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q1", WithoutDepreciation());
        await admin.SubmitAsync("MILL", "2024Q3", WithEbitda(100));
        await admin.SubmitAsync("MILL", "2024Q4", WithEbitda(-20));
        var path = await admin.AddLeverageAsync("MILL");
        Assert.Equal(path, await admin.AddLeverageAsync("MILL"));

        var tests = await admin.ListAsync($"{path}/tests");
        Assert.Equal(["untestable", "untestable", "near", "breached"], tests.Select(test => test.Text("state")));
        Assert.Equal("depreciation", tests[0].Text("missing_items.0"));
        Assert.Equal("There is no statement for 2024Q2.", tests[1].Text("reason"));
        Assert.Equal(100 - (300 / 3.5), tests[2].Number("money_headroom.amount"), 9);
        Assert.Equal("unbounded_high", tests[3].Text("value_state"));

        var waiver = await admin.PostAsync($"{path}/waivers", new { from = "2024Q4", reason = "Agreed with the bank" });
        var then = Uri.EscapeDataString(waiver.Text("at"));
        var waived = await admin.TextAsync(path);
        Assert.Equal("waived", (await admin.GetAsync($"{path}/tests/2024Q4")).Text("state"));

        await admin.DeleteAsync($"{path}/waivers/{waiver.Text("id")}");
        var changed = await admin.PatchAsync(path, new { frequency = "yearly", version = 1 });
        await admin.SubmitAsync("MILL", "2024Q4", WithEbitda(200));
        Assert.Equal("breached", changed.Text("latest.state"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", $"{path}/tests/2024Q3"));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("PATCH", path, new { max = 4, version = 1 }));

        await admin.DeleteAsync(path);
        var copy = await BackupTests.RestoreAsync(await shared.GetAsync(), await BackupTests.BackUpAsync(admin));
        foreach (var tenant in new[] { admin, copy })
        {
            Assert.Empty(await tenant.ListAsync("/covenants"));
            Assert.Equal(waived, await tenant.TextAsync($"{path}?as_of={then}"));
            Assert.Equal(
                ["covenant_removed", "covenant_saved", "waiver_withdrawn", "waiver_granted", "covenant_saved"],
                (await tenant.ListAsync($"{path}/history")).Select(change => change.Text("event")));
        }
    }

    [Fact]
    public async Task Bad_input_is_refused_with_its_field_and_stores_nothing()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", WithEbitda(100));
        var path = await admin.AddCovenantAsync(new { enterprise = "MILL", name = "Loan", measure = "equity", min = 1, to = "2025Q4" });
        (string Method, string Path, string Json, string Field)[] requests =
        [
            ("POST", "/covenants", """{"name":"L","measure":"cash","min":1}""", "enterprise"),
            ("POST", "/covenants", """{"enterprise":"NONE","name":"L","measure":"cash","min":1}""", "enterprise"),
            ("POST", "/covenants", """{"group":"none","name":"L","measure":"cash","min":1}""", "group"),
            ("POST", "/covenants", """{"enterprise":"MILL","measure":"cash","min":1}""", "name"),
            ("POST", "/covenants", """{"enterprise":"MILL","name":"L","min":1}""", "measure"),
            ("POST", "/covenants", """{"enterprise":"MILL","name":"L","measure":"cash"}""", "max"),
            ("PATCH", path, """{"min":1,"max":2}""", "max"),
            ("PATCH", path, """{"from":"2024"}""", "from"),
            ("PATCH", path, """{"from":"2026Q1"}""", "to"),
            ("PATCH", path, """{"group":"agro"}""", "group"),
            ("POST", $"{path}/waivers", """{"from":"2024Q4"}""", "reason"),
            ("POST", $"{path}/waivers", """{"from":"2024Q4","to":"2024Q3","reason":"r"}""", "to"),
            ("POST", $"{path}/waivers", """{"from":"2026Q1","reason":"r"}""", "from"),
        ];

        foreach (var (method, address, json, field) in requests)
            (await admin.SendAsync(method, address, new StringContent(json, Encoding.UTF8, "application/json"))).IsInvalid(field);

        Assert.Single(await admin.ListAsync("/covenants"));
        Assert.Single(await admin.ListAsync($"{path}/history"));
    }

    [Fact]
    public async Task A_bound_on_money_is_in_the_borrowers_currency_unless_another_is_named()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PutAsync("/enterprises/EU/statements/2024Q4", new { months = 12, currency = "EUR", items = WithEbitda(100) });
        var path = await admin.AddCovenantAsync(new { enterprise = "EU", name = "Net worth", measure = "equity", min = 10_000 });
        Assert.Equal("EUR", (await admin.GetAsync(path)).Text("currency"));

        var inHryvnias = await admin.PatchAsync(path, new { currency = "UAH" });
        await admin.PostAsync("/rates?wait=true", "date,currency,rate\n2024-12-30,EUR,44\n");

        Assert.Equal("There is no exchange rate of EUR for 2024Q4.", inHryvnias.Text("latest.reason"));
        Assert.Equal(22_000, (await admin.GetAsync(path)).Number("latest.value"));
        Assert.Null((await admin.PatchAsync(path, new { measure = "current_ratio", min = 1 }))["currency"]);
    }

    [Fact]
    public async Task A_groups_covenant_names_the_member_that_is_missing_and_a_submitter_sees_only_its_own()
    {
        var admin = await shared.NewTenantAsync();
        await admin.FileInGroupAsync("P", "2024Q2", WithEbitda(100));
        await admin.FileInGroupAsync("S", "2024Q2", WithEbitda(50));
        await admin.FileInGroupAsync("P", "2024Q3", WithEbitda(100));
        await admin.FileInGroupAsync("S", "2024Q3", WithoutDepreciation());
        await admin.FileInGroupAsync("P", "2024Q4", WithEbitda(200));
        var own = await admin.AddLeverageAsync("P");
        var sisters = await admin.AddLeverageAsync("S");
        var groups = await admin.AddLeverageAsync(group: "agro");

        var tests = await admin.ListAsync($"{groups}/tests");
        Assert.Equal(4, tests[0].Number("value"));
        Assert.Equal("Not given: depreciation. Lacking in: S.", tests[1].Text("reason"));
        Assert.Equal("The group cannot be consolidated. 'S' has no statement for 2024Q4.", tests[2].Text("reason"));
        Assert.Equal("S", tests[2].Text("missing_members.0"));

        // The two breaches of 2024Q2 lead, although later quarters are untestable.
        Assert.Equal([sisters, groups, own], (await admin.ListAsync("/covenants")).Select(view => $"/covenants/{view.Text("id")}"));

        var submitter = await admin.AsAsync("submitter", "P");
        Assert.Equal("P", Assert.Single(await submitter.ListAsync("/covenants")).Text("enterprise"));
        Assert.Empty(await submitter.ListAsync("/covenants?group=agro"));
        Assert.Single((await submitter.GetAsync("/compliance/2024Q2")).List("lenders.0.rows"));
        foreach (var hidden in new[] { groups, sisters })
        {
            foreach (var part in new[] { "", "/tests", "/tests/2024Q2", "/history" })
                Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("GET", hidden + part));
        }
    }

    [Fact]
    public async Task The_compliance_table_is_by_lender_and_is_never_confirmed_while_a_covenant_is_untestable()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", WithEbitda(50));
        await admin.AddLeverageAsync("MILL");
        await admin.AddCovenantAsync(new { enterprise = "MILL", name = "Overdraft", lender = "OSCHAD", measure = "cash", min = 10 });
        await admin.AddCovenantAsync(new { enterprise = "MILL", name = "=Stock", lender = "EBRD", measure = "inventories", min = 10 });
        await admin.AddCovenantAsync(new { enterprise = "MILL", name = "Later", measure = "cash", min = 10, from = "2025Q1" });

        var lenders = (await admin.GetAsync("/compliance/2024Q4")).List("lenders");
        var csv = await admin.TextAsync("/compliance/2024Q4?lender=ebrd&format=csv");

        Assert.Equal(["EBRD", "Oschad"], lenders.Select(lender => lender.Text("lender")));
        Assert.Equal([null, false], lenders.Select(lender => (bool?)lender["complies"]));
        Assert.Equal(["breached", "met"], lenders[1].List("rows").Select(row => row.Text("test.state")));
        Assert.Contains("'=Stock,inventories,,10,UAH,untestable,,", Assert.Single(csv.Trim().Split('\n').Skip(1)));
    }

    [Fact]
    public async Task A_backup_with_a_covenant_that_cannot_be_tested_is_refused()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", WithEbitda(50));
        await admin.AddLeverageAsync("MILL");
        var backup = BackupTests.Unpack(await BackupTests.BackUpAsync(admin));
        var damaged = DamagedBackupTests.Pack([backup.Replace("net_debt_to_ebitda", "no_such_ratio", StringComparison.Ordinal)]);

        var reply = await admin.Service.Operator.SendAsync("POST", $"/restores?id=r-{Guid.NewGuid():N}", damaged);

        Assert.Contains("measure must be the id of a ratio or a figure", reply.Text);
    }
}
