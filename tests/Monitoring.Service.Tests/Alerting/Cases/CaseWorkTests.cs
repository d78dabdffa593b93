using System.Net;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Cases;

public sealed class CaseWorkTests(SharedService shared)
{
    [Fact]
    public async Task A_case_keeps_its_owner_and_thread_as_it_is_closed_comes_back_and_closes_by_itself()
    {
        var admin = await shared.NewTenantAsync();
        var olena = await admin.JoinAsync("Olena");
        await admin.PostAsync("/rules", new { id = "thin", condition = new { kind = "ratio", ratio = "current_ratio", below = 3 } });
        await admin.FileAndScanAsync("A", Sound, "2024Q2");
        var path = await admin.CaseOfAsync("A");

        await admin.PatchAsync(path, new { owner = olena.Id, due = "2099-03-31" });
        await admin.PostAsync($"{path}/comments", new { text = " Asked for\r\na plan\0" });
        var closed = await admin.PatchAsync(path, new { status = "closed", outcome = "risk_accepted", comment = "The bank agrees" });
        Assert.Equal(("closed", "risk_accepted"), (closed.Text("status"), closed.Text("outcome")));
        Assert.Equal(["Asked for\na plan", "The bank agrees"], closed.List("comments").Select(comment => comment.Text("text")));

        await admin.PatchAsync("/rules/thin", new { name = "Thin cover", severity = "critical" });
        await admin.FileAndScanAsync("A", Sound, "2024Q3");
        Assert.Equal(["A"], await admin.CasesAsync("status=closed"));

        await admin.FileAndScanAsync("A", Sound.With(("current_liabilities", 2700)), "2024Q4");
        var back = await admin.GetAsync(path);
        Assert.Equal(("open", "Olena", null), (back.Text("status"), back.Text("owner.name"), (string?)back["due"]));
        Assert.Equal("Thin cover", back.List("thread")[^2].Text("worsened.0.rule_name"));

        await admin.FileAndScanAsync("A", Sound.With(("current_liabilities", 1000)), "2025Q1");
        Assert.Equal("alerts_resolved", (await admin.GetAsync(path)).Text("outcome"));
        var reopened = await admin.PatchAsync(path, new { status = "open", owner = "" });
        Assert.Null(reopened["owner"]);
        Assert.Equal(
            [
                "case_opened", "case_assigned", "case_due_set", "case_commented", "case_commented", "case_closed", "case_alerts_changed",
                "case_alerts_changed", "case_reopened", "case_alerts_changed", "case_closed", "case_reopened", "case_assigned",
            ],
            reopened.Events());
    }

    [Fact]
    public async Task Many_cases_change_together_or_not_at_all()
    {
        var admin = await shared.NewTenantAsync();
        await admin.OpenCasesAsync("A1", "A2", "B");
        var ids = (await admin.ListAsync("/cases")).Select(one => new { id = one.Text("id") }).ToList();
        var close = new { status = "closed", outcome = "written_off" };
        var filter = new { status = "open", search = "a" };

        var withUnknown = new { cases = ids.Append(new { id = $"{Guid.NewGuid()}" }), change = close };
        var miscounted = new { filter, change = close, expected = 3 };
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("POST", "/cases/changes", withUnknown));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", "/cases/changes", miscounted));
        Assert.Empty(await admin.CasesAsync("status=closed"));

        Assert.Equal(2, (await admin.PostAsync("/cases/changes", new { filter, change = close, expected = 2 })).Count("changed"));
        var dueForAll = new { cases = ids, change = new { due = "2099-01-01" } };
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", "/cases/changes", dueForAll));
        Assert.Null((await admin.GetAsync(await admin.CaseOfAsync("B")))["due"]);

        var all = await admin.PostAsync("/cases/changes", new { cases = ids, change = close });
        Assert.Equal((1, 2), (all.Count("changed"), all.Count("unchanged")));
    }

    [Fact]
    public async Task Editors_and_scans_at_once_lose_nothing_and_an_edit_of_an_old_version_is_refused()
    {
        var admin = await shared.NewTenantAsync();
        var analyst = await admin.AsAsync("analyst");
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => admin.ScanAsync()));
        var path = await admin.CaseOfAsync("A");

        var comments = Enumerable.Range(0, 6).Select(number => analyst.PostAsync($"{path}/comments", new { text = $"Note {number}" }));
        await Task.WhenAll([.. comments, admin.PostAsync("/scans")]);
        await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => admin.PostAsync($"{path}/comments", new { text = "Clicked twice" })));
        Assert.Equal(7, (await admin.GetAsync(path)).List("comments").Length);

        // Comments conflict with nothing, so version 1 is still good for one of the two.
        var edits = await Task.WhenAll(
            admin.SendAsync("PATCH", $"{path}?version=1", new { due = "2099-01-01" }),
            analyst.SendAsync("PATCH", $"{path}?version=1", new { due = "2099-02-02" }));
        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.Conflict], edits.Select(reply => reply.Status).Order());
        var winner = edits.Single(reply => reply.Status == HttpStatusCode.OK).Json;
        Assert.Equal(winner.ToJsonString(), (await admin.GetAsync(path)).ToJsonString());

        await admin.PostAsync("/rules", new { id = "thin", condition = new { kind = "ratio", ratio = "current_ratio", below = 1 } });
        await admin.ScanAsync();
        var unseen = await admin.SendAsync(
            "PATCH", $"{path}?version={winner.Count("version")}", new { status = "closed", outcome = "false_alarm" });
        Assert.Contains("The alerts in the case of 'A' have changed", unseen.Json.Text("detail"));
    }

    [Fact]
    public async Task A_wrong_change_names_its_field_and_stores_nothing()
    {
        var admin = await shared.NewTenantAsync();
        var viewer = await admin.JoinAsync("Viewer", "viewer");
        await admin.OpenCasesAsync("A");
        var path = await admin.CaseOfAsync("A");

        (string Field, object Change)[] wrong =
        [
            ("body", new { }), ("owner", new { owner = viewer.Email, comment = "Yours" }), ("due", new { due = "31.03.2025" }),
            ("due", new { due = "0202-03-31" }), ("muted_until", new { muted_until = "2020-01-01" }),
            ("muted_until", new { muted_until = "2999-01-01" }), ("outcome", new { status = "closed" }),
            ("outcome", new { status = "closed", outcome = "alerts_resolved" }), ("outcome", new { outcome = "false_alarm" }),
            ("comment", new { comment = " \n" }), ("comment", new { comment = new string('x', 4_001) }),
        ];
        foreach (var (field, change) in wrong)
            (await admin.SendAsync("PATCH", path, change)).IsInvalid(field);
        (await admin.SendAsync("POST", $"{path}/comments", new { })).IsInvalid("text");
        (await admin.SendAsync("POST", "/cases/changes", new { change = new { comment = "For whom?" } })).IsInvalid("cases");

        Assert.Equal(1, (await admin.GetAsync(path)).Count("version"));
    }

    [Fact]
    public async Task The_past_the_history_a_rebuild_and_a_restore_all_agree_with_the_events()
    {
        var admin = await shared.NewTenantAsync();
        await admin.OpenCasesAsync("A", "B");
        var path = await admin.CaseOfAsync("A");
        await admin.PatchAsync(path, new { due = "2099-01-01", comment = "First" });
        string[] views = ["/cases", "/cases/summary", path];
        var before = await Task.WhenAll(views.Select(admin.TextAsync));
        var then = Uri.EscapeDataString((await admin.GetAsync("/enterprises/A/history?cases=true")).Text("items.0.recorded_at"));

        await admin.PatchAsync("/enterprises/A?wait=true", new { exposure = 9_000_000 });
        await admin.PatchAsync(path, new { status = "closed", outcome = "action_taken", muted_until = $"{DateTime.UtcNow.AddDays(9):O}" });
        await admin.OpenCasesAsync("C");

        Assert.Equal(before, await Task.WhenAll(views.Select(view => admin.TextAsync($"{view}?as_of={then}"))));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", $"{await admin.CaseOfAsync("C")}?as_of={then}"));

        var firstPage = await admin.GetAsync("/enterprises/A/history?cases=true&limit=4");
        var rest = await admin.ListAsync($"/enterprises/A/history?cases=true&cursor={firstPage.Text("next")}");
        Assert.Equal(
            ["case_closed", "case_muted", "enterprise_described", "case_commented", "case_due_set", "case_opened", "statement_submitted"],
            firstPage.List("items").Concat(rest).Select(entry => entry.Text("event")));
        Assert.Equal("First", firstPage.Text("items.3.case.text"));
        Assert.Equal(2, (await admin.ListAsync("/enterprises/A/history")).Length);

        var now = await Task.WhenAll(views.Select(admin.TextAsync));
        await RawDatabase.SqlAsync(admin.Service, $"delete from monitoring.cases where tenant_id = '{admin.Tenant}'");
        var store = (await shared.GetAsync()).Services.GetRequiredService<IDocumentStore>();
        await AlertRebuild.RunAsync(store, admin.Tenant, TestContext.Current.CancellationToken);
        Assert.Equal(now, await Task.WhenAll(views.Select(admin.TextAsync)));

        var copy = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        await admin.Service.Operator.DeleteAsync($"/tenants/{admin.Tenant}?confirm={admin.Tenant}");
        await copy.ScanAsync();
        Assert.Equal(now, await Task.WhenAll(views.Select(copy.TextAsync)));
        var countLeft = $"select count(*) from monitoring.cases where tenant_id = '{admin.Tenant}'";
        Assert.Equal(0L, await RawDatabase.SqlAsync(admin.Service, countLeft));
    }
}
