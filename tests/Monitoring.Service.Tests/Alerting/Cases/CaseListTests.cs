using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Import.Exports;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Scoring.Risks;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Cases;

public sealed class CaseListTests(SharedService shared)
{
    [Fact]
    public async Task The_greatest_money_at_risk_comes_first_as_it_is_now_and_unknown_money_comes_last()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PutAsync("/enterprises/ABROAD/statements/2024Q4", new { months = 12, currency = "EUR", items = Insolvent });
        await admin.SubmitAsync("SOUND", "2024Q4", Sound);
        await admin.OpenCasesAsync("SMALL", "LARGE");

        var list = await admin.GetAsync("/cases?status=open");
        var cases = list.List("items");
        Assert.Equal(["LARGE", "SMALL", "ABROAD"], cases.Select(one => one.Text("enterprise")));
        Assert.Equal(21_000 * cases[0].Number("chance_of_failure"), cases[0].Number("money_at_risk"), 6);
        Assert.Equal("G", cases[0].Text("rating.grade"));
        Assert.Null(cases[2]["money_at_risk"]);
        Assert.Equal(cases[..2].Sum(InWholeCents), list.Number("total.money_at_risk"), 6);
        Assert.Equal(1, list.Count("total.money_unknown"));
        Assert.Equal(
            (await admin.ListAsync("/alerts?status=open&enterprise=LARGE")).Select(alert => alert.Text("id")).Order(),
            cases[0].List("alerts").Select(alert => alert.Text("id")).Order());

        await admin.PatchAsync("/enterprises/SMALL?wait=true", new { exposure = 5_000_000 });

        Assert.Equal(["SMALL", "LARGE", "ABROAD"], await admin.CasesAsync());
        Assert.Equal(["LARGE", "SMALL", "ABROAD"], await admin.CasesAsync("reverse=true"));
        Assert.Equal(["SMALL", "LARGE"], await admin.CasesAsync("min_money_at_risk=0"));
        Assert.Equal(["SMALL"], await admin.CasesAsync("min_money_at_risk=30000"));
    }

    [Fact]
    public async Task A_cohort_or_group_has_the_sum_of_its_watched_members_and_a_total_counts_each_once()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("PEER", "2024Q4", Insolvent)), "peer=true");
        await admin.OpenCasesAsync(Enumerable.Range(0, 12).Select(number => $"E{number}"));
        await admin.PatchAsync("/enterprises/E0?wait=true", new { group = "mills" });
        await admin.PatchAsync("/enterprises/E2?wait=true", new { group = "mills" });

        var list = await admin.GetAsync("/cases?status=open");
        var (cohort, enterprises) = (list.List("items")[0], list.List("items")[1..]);
        var sum = enterprises.Sum(InWholeCents);
        Assert.Equal(("cohort", "10", null), (cohort.Text("kind"), cohort.Text("cohort"), (string?)cohort["enterprise"]));
        Assert.Equal(sum, cohort.Number("money_at_risk"), 6);
        Assert.Equal(sum, list.Number("total.money_at_risk"), 6);

        var services = (await shared.GetAsync()).Services;
        var cancellation = TestContext.Current.CancellationToken;
        await using var snapshot = await services.GetRequiredService<ScoreReader>().OpenAsync(admin.Tenant, cancellation);
        var risks = new SubjectRisks(await services.GetRequiredService<RiskReader>().LatestAsync(snapshot, cancellation), snapshot.Engine);
        var mills = risks.TotalOf(new CaseSubject(SubjectKind.Group, "mills"));
        Assert.Equal(InWholeCents(enterprises[^1]) + InWholeCents(enterprises[^3]), mills.MoneyAtRisk!.Value, 6);
        Assert.Null(risks.TotalOf(new CaseSubject(SubjectKind.Group, "nobody")).MoneyAtRisk);
    }

    [Fact]
    public async Task Each_filter_narrows_the_list_the_summary_and_the_export()
    {
        var admin = await shared.NewTenantAsync();
        var olena = await admin.JoinAsync("Olena");
        await admin.OpenCasesAsync("A", "B", "C", "D");
        await admin.PatchAsync("/enterprises/A?wait=true", new { name = "=Café Київ", group = "food", sector = "56.10" });
        await admin.PatchAsync(await admin.CaseOfAsync("A"), new { owner = olena.Email, due = "2020-01-31" });
        await admin.PatchAsync(await admin.CaseOfAsync("B"), new { owner = olena.Id, due = "2099-01-31" });
        await admin.PatchAsync(await admin.CaseOfAsync("C"), new { status = "closed", outcome = "false_alarm" });

        (string Query, string Codes)[] expected =
        [
            ("status=open", "DBA"), ("status=closed", "C"), ($"owner={olena.Id}", "BA"), ("overdue=true", "A"), ("mine=true", ""),
            ("status=open&unassigned=true", "D"), ("sector=10", "DCB"), ("sector=I", "A"), ("group=food", "A"), ("search=CAFE+київ", "A"),
            ("sort=due", "ABDC"), ("sort=due&reverse=true", "BADC"), ("sort=name&status=open&sector=10", "BD"), ("limit=2", "DC"),
        ];
        foreach (var (query, codes) in expected)
            Assert.Equal((query, codes), (query, string.Concat(await admin.CasesAsync(query))));

        var summary = await admin.GetAsync("/cases/summary");
        Assert.Equal([3, 0, 1, 1], ((string[])["open", "mine", "overdue", "unassigned"]).Select(name => summary.Count($"{name}.count")));

        var csv = (await admin.TextAsync($"/cases?owner={olena.Id}&sort=due&format=csv")).TrimEnd('\n').Split('\n');
        Assert.Equal(3, csv.Length);
        Assert.StartsWith("'=Café Київ,A,enterprise,56,food,", csv[1]);
        Assert.Contains(",Olena,2020-01-31,true,", csv[1]);
        Assert.Equal(SheetWriter.ContentType, (await admin.SendAsync("GET", "/cases?format=xlsx")).Succeeded().ContentType);

        foreach (var wrong in (string[])["status=pending", "kind=firm", "sort=size", "min_money_at_risk=NaN", "format=pdf", "mine=yes"])
            Assert.Equal((wrong, HttpStatusCode.BadRequest), (wrong, await admin.StatusAsync("GET", $"/cases?{wrong}")));

        // The cases of someone who may no longer work on them must not be lost from sight.
        await admin.PutAsync($"/people/{olena.Id["person:".Length..]}", new { role = "viewer" });
        Assert.Equal(["D", "B", "A"], await admin.CasesAsync("status=open&unassigned=true"));
        Assert.True((bool)(await admin.GetAsync(await admin.CaseOfAsync("A")))["owner_gone"]!);
    }

    [Fact]
    public async Task A_viewer_reads_cases_and_neither_a_submitter_nor_another_tenant_learns_anything_of_them()
    {
        var admin = await shared.NewTenantAsync();
        var stranger = await shared.NewTenantAsync();
        var outsider = await stranger.JoinAsync("Outsider");
        await admin.OpenCasesAsync("A");
        var path = await admin.CaseOfAsync("A");
        var chosen = new { cases = new[] { new { id = path["/cases/".Length..] } }, change = new { comment = "Mine now" } };
        var analyst = await admin.AsAsync("analyst");
        await analyst.PostAsync($"{path}/comments", new { text = "Internal" });

        (string Method, string Path, object? Body, int Viewer, int Stranger)[] requests =
        [
            ("GET", "/cases", null, 200, 200), ("GET", "/cases?format=csv", null, 200, 200), ("GET", "/cases/summary", null, 200, 200),
            ("GET", path, null, 200, 404), ("GET", $"{path}?as_of=2099-01-01", null, 200, 404),
            ("GET", "/enterprises/A/history?cases=true", null, 200, 404), ("GET", "/cases/owners", null, 403, 200),
            ("PATCH", path, new { due = "2030-01-01" }, 403, 404), ("POST", $"{path}/comments", new { text = "No" }, 403, 404),
            ("POST", "/cases/changes", chosen, 403, 404),
        ];
        var viewer = await admin.AsAsync("viewer");
        var submitter = await admin.AsAsync("submitter", "A");
        foreach (var (method, address, body, ofViewer, ofStranger) in requests)
        {
            Assert.Equal((address, ofViewer), (address, (int)await viewer.StatusAsync(method, address, body)));
            Assert.Equal((address, 403), (address, (int)await submitter.StatusAsync(method, address, body)));
            var reply = await stranger.SendAsync(method, address, body);
            Assert.Equal((address, ofStranger), (address, (int)reply.Status));
            Assert.DoesNotContain("Internal", reply.Text);
        }

        Assert.DoesNotContain("case_", await submitter.TextAsync("/enterprises/A/history"));
        Assert.Equal(0, (await stranger.PostAsync("/cases/changes", new { filter = new { }, chosen.change })).Count("changed"));
        (await admin.SendAsync("PATCH", path, new { owner = outsider.Id })).IsInvalid("owner");
        Assert.Equal(["case_opened", "case_commented"], (await admin.GetAsync(path)).Events());
    }

    /// <summary>A total adds whole cents, as the portfolio's does.</summary>
    private static double InWholeCents(JsonNode one) => Math.Round(100 * one.Number("money_at_risk")) / 100;
}
