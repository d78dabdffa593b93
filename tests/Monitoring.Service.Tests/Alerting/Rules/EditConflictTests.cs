using System.Net;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Alerting.Rules;

public sealed class EditConflictTests(SharedService shared)
{
    private const string Rule = "/rules/overdue";

    [Fact]
    public async Task A_rule_that_someone_else_has_saved_is_not_changed_turned_off_or_deleted()
    {
        var admin = await shared.NewTenantAsync();
        var analyst = await admin.AsAsync("analyst");
        var version = (await admin.GetAsync(Rule)).Count("version");
        var saved = await analyst.PatchAsync(Rule, new { version, name = "Late" });

        IsConflict(await admin.SendAsync("PATCH", Rule, new { version, name = "Tardy" }), "saved by A analyst");
        IsConflict(await admin.SendAsync("PATCH", Rule, new { version, enabled = false }), "saved by A analyst");
        IsConflict(await admin.SendAsync("DELETE", $"{Rule}?version={version}"), "saved by A analyst");
        Assert.Equal(saved.ToJsonString(), (await admin.GetAsync(Rule)).ToJsonString());

        var repeated = await analyst.PatchAsync(Rule, new { version, name = "Late" });
        Assert.Equal(saved.Count("version"), repeated.Count("version"));
        await admin.PatchAsync(Rule, new { version = saved.Count("version"), name = "Tardy" });
        Assert.Equal("Unversioned", (await analyst.PatchAsync(Rule, new { name = "Unversioned" })).Text("name"));
    }

    [Fact]
    public async Task Changes_to_other_rules_the_calendar_and_mutes_are_no_conflict()
    {
        var admin = await shared.NewTenantAsync();
        var version = (await admin.PatchAsync(Rule, new { name = "Late" })).Count("version");
        await admin.PatchAsync("/rules/sharp-fall", new { enabled = false });
        await admin.PutAsync("/calendar", Calendar(30));
        await admin.PostAsync("/mutes", new { reason = "Audit", until = DateTimeOffset.UtcNow.AddDays(1) });

        Assert.Equal("Tardy", (await admin.PatchAsync(Rule, new { version, name = "Tardy" })).Text("name"));
    }

    [Fact]
    public async Task An_editor_is_told_who_deleted_the_rule_and_does_not_overwrite_its_successor()
    {
        var admin = await shared.NewTenantAsync();
        var analyst = await admin.AsAsync("analyst");
        await analyst.DeleteAsync($"{Rule}?version=0");
        await analyst.DeleteAsync($"{Rule}?version=0");

        IsConflict(await admin.SendAsync("PATCH", Rule, new { version = 0, name = "Late" }), "deleted by A analyst");
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("DELETE", Rule));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("DELETE", "/rules/never-made?version=0"));

        await analyst.PostAsync("/rules", new { id = "overdue", condition = new { kind = "overdue" } });
        IsConflict(await admin.SendAsync("PATCH", Rule, new { version = 0, name = "Late" }), "saved by A analyst");
    }

    [Fact]
    public async Task Of_many_who_edit_one_version_at_once_one_saves()
    {
        var admin = await shared.NewTenantAsync();
        var days = Enumerable.Range(1, 4).ToList();

        var rules = await Task.WhenAll(days.Select(day => admin.StatusAsync("PATCH", Rule, new { version = 0, name = $"{day}" })));
        var calendars = await Task.WhenAll(days.Select(day => admin.StatusAsync("PUT", "/calendar", Calendar(day, version: 0))));

        HttpStatusCode[] expected = [HttpStatusCode.OK, HttpStatusCode.Conflict, HttpStatusCode.Conflict, HttpStatusCode.Conflict];
        Assert.Equal(expected, rules.Order());
        Assert.Equal(expected, calendars.Order());
    }

    [Fact]
    public async Task A_calendar_that_someone_else_has_set_or_removed_is_left_as_it_is()
    {
        var admin = await shared.NewTenantAsync();
        var analyst = await admin.AsAsync("analyst");
        var first = (await admin.PutAsync("/calendar", Calendar(30, version: 0))).Count("version");
        var second = (await analyst.PutAsync("/calendar", Calendar(40, first))).Count("version");

        IsConflict(await admin.SendAsync("PUT", "/calendar", Calendar(50, first)), "saved by A analyst");
        IsConflict(await admin.SendAsync("DELETE", $"/calendar?version={first}"), "saved by A analyst");
        Assert.Equal(second, (await analyst.PutAsync("/calendar", Calendar(40, first))).Count("version"));
        var shown = await admin.GetAsync("/calendar");
        Assert.Equal(40, shown.Count("days_after_quarter"));
        Assert.Equal(second, (await admin.PutAsync("/calendar", shown)).Count("version"));

        await analyst.DeleteAsync($"/calendar?version={second}");
        await analyst.DeleteAsync($"/calendar?version={second}");
        IsConflict(await admin.SendAsync("PUT", "/calendar", Calendar(50, second)), "removed by A analyst");
        await admin.PutAsync("/calendar", Calendar(50, version: 0));
        Assert.Equal(60, (await analyst.PutAsync("/calendar", Calendar(60))).Count("days_after_quarter"));
    }

    [Fact]
    public async Task What_nobody_has_saved_yet_is_at_version_0_and_no_other()
    {
        var admin = await shared.NewTenantAsync();
        IsConflict(await admin.SendAsync("PATCH", Rule, new { version = 9999, name = "Late" }), "at version 0");
        IsConflict(await admin.SendAsync("DELETE", $"{Rule}?version=9999"), "at version 0");
        IsConflict(await admin.SendAsync("PUT", "/calendar", Calendar(30, version: 9999)), "at version 0");

        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("PATCH", "/rules/unknown", new { version = 9999 }));
        Assert.Equal("Statement overdue", (await admin.GetAsync(Rule)).Text("name"));
    }

    private static object Calendar(int days) => new { days_after_quarter = days, days_after_year = 90 };

    private static object Calendar(int days, int version) => new { days_after_quarter = days, days_after_year = 90, version };

    private static void IsConflict(Reply reply, string cause)
    {
        Assert.Equal(HttpStatusCode.Conflict, reply.Status);
        Assert.Contains(cause, reply.Json.Text("detail"), StringComparison.Ordinal);
    }
}
