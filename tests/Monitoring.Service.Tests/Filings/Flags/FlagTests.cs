using System.Net;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Alerting.Cases;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Flags;

public sealed class FlagTests(SharedService shared)
{
    private const string Acceptance = "/enterprises/A/flags/2024Q4/negative-item/acceptance?wait=true";

    private static readonly IReadOnlyDictionary<string, decimal> Odd = Sound.With(("cash", -1));

    [Fact]
    public async Task A_flag_shows_beside_each_score_that_rests_on_it_until_the_statement_is_mended()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("B", "2024Q4", Sound)));
        await admin.SubmitAsync("A", "2023Q4", Odd);

        var flag = Assert.Single((await admin.AssessmentAsync("A", "2024Q4")).List("flags"));
        Assert.Equal(("negative-item", "2023Q4"), (flag.Text("kind"), flag.Text("period")));
        Assert.Equal("'Cash' (cash) is negative: -1.", flag.Text("message"));
        Assert.Equal("open", (await admin.GetAsync("/enterprises/A/statements/2023Q4")).Text("flags.0.status"));
        Assert.Equal(2, (await admin.ListAsync("/assessments?flag=negative-item")).Length);
        Assert.Equal("B", Assert.Single(await admin.ListAsync("/assessments?flag=none")).Text("enterprise"));
        Assert.EndsWith(",negative-item\n", await admin.TextAsync("/assessments?format=csv&enterprise=A"), StringComparison.Ordinal);
        Assert.Equal(1, (await admin.GetAsync("/portfolio")).Count("flags.by_kind.negative-item"));
        Assert.Equal("negative-item", Assert.Single(await admin.ListAsync("/portfolio?flag=any")).Text("flags.0"));
        Assert.Single(await admin.ListAsync("/cohorts/10/2024Q4/ranking"), standing => standing.List("flags").Length > 0);
        Assert.Equal(HttpStatusCode.BadRequest, await admin.StatusAsync("GET", "/portfolio?flag=odd"));

        await admin.SubmitAsync("A", "2023Q4", Sound);
        Assert.Empty(await admin.ListAsync("/assessments?flag=any"));
        Assert.Empty(await admin.ListAsync("/flags"));
    }

    [Fact]
    public async Task An_analyst_accepts_a_flag_for_those_figures_and_can_take_that_back()
    {
        var admin = await shared.NewTenantAsync();
        var submitter = await admin.AsAsync("submitter", "A");
        var analyst = await admin.AsAsync("analyst");
        var then = Uri.EscapeDataString((await submitter.SubmitAsync("A", "2024Q4", Odd)).Text("recorded_at"));
        var body = new { comment = "An overdraft.", fingerprint = Assert.Single(await admin.ListAsync("/flags")).Text("fingerprint") };

        Assert.Equal(HttpStatusCode.Forbidden, await submitter.StatusAsync("PUT", Acceptance, body));
        (await analyst.SendAsync("PUT", Acceptance, new { comment = " " })).IsInvalid("comment");
        Assert.Equal("accepted", (await analyst.PutAsync(Acceptance, body)).Text("status"));
        Assert.Empty(await admin.ListAsync("/portfolio?flag=any"));
        Assert.Single(await admin.ListAsync($"/portfolio?flag=any&as_of={then}"));
        Assert.Single(await admin.ListAsync($"/flags?as_of={then}"));
        var entry = (await admin.ListAsync("/enterprises/A/history?period=2024Q4"))[0];
        Assert.Equal(("flag_accepted", "An overdraft."), (entry.Text("event"), entry.Text("flag.comment")));

        Assert.Equal("open", (await analyst.DeleteAsync(Acceptance)).Text("status"));
        await analyst.PutAsync(Acceptance, body);
        var restored = await RestoredAsync(admin);
        Assert.Equal("An overdraft.", Assert.Single(await restored.ListAsync("/enterprises/A/flags")).Text("acceptance.comment"));

        await submitter.SubmitAsync("A", "2024Q4", Odd.With(("receivables", 1400)));
        Assert.Single(await admin.ListAsync("/portfolio?flag=any"));
        Assert.Equal(HttpStatusCode.Conflict, await analyst.StatusAsync("PUT", Acceptance, body));
        await submitter.SubmitAsync("A", "2024Q4", Sound);
        Assert.Equal(HttpStatusCode.NotFound, await analyst.StatusAsync("PUT", Acceptance, body));
    }

    [Fact]
    public async Task The_list_of_flags_has_pages_and_shows_a_submitter_only_its_own()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("A", "2023Q4", Odd), ("A", "2024Q4", Odd), ("B", "2024Q4", Odd)));
        var submitter = await admin.AsAsync("submitter", "B");

        var first = await admin.GetAsync("/flags?limit=1");
        var rest = await admin.ListAsync($"/flags?cursor={first.Text("next")}");

        Assert.Equal(
            ["A 2024Q4", "A 2023Q4", "B 2024Q4"],
            first.List("items").Concat(rest).Select(flag => $"{flag.Text("enterprise")} {flag.Text("period")}"));
        Assert.Empty(await admin.ListAsync("/flags?kind=unit-slip"));
        Assert.Equal("B", Assert.Single(await submitter.ListAsync("/flags")).Text("enterprise"));
        Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("GET", "/enterprises/A/flags"));
    }

    [Fact]
    public async Task Those_told_that_an_alert_ended_learn_that_a_flagged_restatement_ended_it()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync();
        var condition = new { kind = "amount", amount = "revenue", below = 12_100 };
        await admin.PostAsync("/rules", new { id = "sales", name = "Sales", condition });
        var raised = Assert.Single(await admin.FileAndScanAsync("A", Sound));

        Assert.Empty(await admin.FileAndScanAsync("A", Sound.With(("revenue", 13_000))));

        var ended = await admin.AlertAsync(raised);
        Assert.Equal("favourable-restatement", ended.Text("resolution.flags.0.kind"));
        Assert.EndsWith(
            "This rests on a flagged restatement, so check it before you rely on it. 2024Q4: Restating 2024Q4 ended the alert 'Sales'.",
            ended.Text("message"), StringComparison.Ordinal);
        var closed = await admin.GetAsync(await admin.CaseOfAsync("A"));
        Assert.Equal("favourable-restatement", closed.Text("flags.0"));
        Assert.True((bool)closed.At("thread.1.resolved.0.end_is_flagged")!);

        var restored = await RestoredAsync(admin);
        Assert.Equal(await admin.TextAsync("/flags"), await restored.TextAsync("/flags"));
        Assert.Equal(ended.Text("message"), (await restored.AlertAsync(raised)).Text("message"));

        Assert.Single(await admin.FileAndScanAsync("A", Sound));
        Assert.Empty(await admin.ListAsync("/flags"));
    }

    [Fact]
    public async Task A_withdrawal_stays_flagged_though_no_statement_is_left_and_through_filing_again()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync("critical-state");
        var raised = Assert.Single(await admin.FileAndScanAsync("A", Insolvent));

        await admin.DeleteAsync("/enterprises/A/statements/2024Q4?wait=true");
        await admin.ScanAsync();
        Assert.Equal("favourable-withdrawal", (await admin.AlertAsync(raised)).Text("resolution.flags.0.kind"));
        Assert.Equal("favourable-withdrawal", Assert.Single(await admin.ListAsync("/flags")).Text("kind"));

        await admin.SubmitAsync("A", "2024Q4", Sound);
        Assert.Equal("favourable-restatement", Assert.Single(await admin.ListAsync("/portfolio")).Text("flags.0"));
    }

    [Fact]
    public async Task A_members_restatement_that_ends_a_groups_alert_is_flagged_without_naming_the_group_or_the_rule()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync();
        await admin.FileInGroupAsync("P", "2024Q4", Sound);
        await admin.FileInGroupAsync("S", "2024Q4", Sound);
        var condition = new { kind = "amount", amount = "revenue", above = 23_900 };
        await admin.PostAsync("/rules", new { id = "large", name = "Secret", condition, subjects = "groups" });
        await admin.ScanAsync();
        var raised = Assert.Single(await admin.ListAsync("/alerts?group=agro"));

        await admin.FileInGroupAsync("S", "2024Q4", Sound.With(("revenue", 11_000)));
        await admin.ScanAsync();

        Assert.Equal("S", Assert.Single((await admin.AlertAsync(raised)).List("resolution.flags")).Text("member"));
        var submitter = await admin.AsAsync("submitter", "S");
        Assert.Equal("The change to 2024Q4 ended an alert.", Assert.Single(await submitter.ListAsync("/flags")).Text("message"));
        Assert.DoesNotContain("Secret", await submitter.TextAsync("/enterprises/S/history"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("analyst", 0)]
    [InlineData("submitter", 2)]
    public async Task Undoing_an_import_is_flagged_only_if_a_submitter_does_it(string role, int flags)
    {
        var admin = await shared.NewTenantAsync();
        var caller = await admin.AsAsync(role, role == "submitter" ? ["A", "B"] : []);
        await admin.SubmitAsync("A", "2024Q4", Sound);
        var import = await caller.ImportAsync(Csv(("A", "2024Q4", Insolvent), ("B", "2024Q4", Insolvent)));
        await admin.ScanAsync();

        await caller.PostAsync($"/imports/{import.Text("id")}/undo?wait=true");

        Assert.Empty(await admin.ScanAsync());
        Assert.Equal(flags, (await admin.ListAsync("/flags")).Length);
    }

    [Fact]
    public async Task A_rule_on_flags_raises_an_alert_that_an_acceptance_or_a_mending_resolves()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync();
        await admin.PostAsync("/rules", new { id = "odd", name = "Odd", condition = new { kind = "flag", flag = "negative-item" } });
        await admin.SubmitAsync("OTHER", "2024Q4", Sound.With(("cash", 9000)));

        var raised = Assert.Single(await admin.FileAndScanAsync("A", Odd));
        Assert.StartsWith(
            "A: Its scores for 2024Q4 rest on flagged statements. 2024Q4: 'Cash' (cash) is negative: -1.",
            raised.Text("message"), StringComparison.Ordinal);
        Assert.Equal("negative-item", raised.Text("evidence.flags.0.kind"));
        Assert.Equal(1, (await admin.PostAsync("/rule-trials", new { id = "odd" })).Count("would_keep_open"));

        await admin.PutAsync(Acceptance, new { comment = "An overdraft." });
        Assert.Empty(await admin.ScanAsync());
        Assert.Equal("acceptance", (await admin.AlertAsync(raised)).Text("resolution.cause"));

        await admin.DeleteAsync(Acceptance);
        Assert.Equal("acceptance", Assert.Single(await admin.ScanAsync()).Text("cause"));
        Assert.Empty(await admin.FileAndScanAsync("A", Sound));
        Assert.Empty(await admin.ListAsync("/enterprises/A/flags"));
    }

    private static async Task<ApiClient> RestoredAsync(ApiClient admin)
    {
        var restored = await admin.Service.Operator.PostAsync($"/restores?id=r-{Guid.NewGuid():N}", await BackupTests.BackUpAsync(admin));
        var client = admin.Service.WithKey(restored.Text("api_key"), restored.Text("id"));
        await client.ScanAsync();
        return client;
    }
}
