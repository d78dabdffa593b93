using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Alerts;

public sealed class AcknowledgementTests(SharedService shared)
{
    [Fact]
    public async Task Every_acknowledgement_is_kept_with_its_author_time_and_comment()
    {
        var admin = await shared.NewTenantAsync();
        var analyst = await admin.AsAsync("analyst");
        var colleague = await admin.AsAsync("admin");
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        var alert = (await admin.ScanAsync()).Single(open => open.Text("rule") == "critical-state");
        var path = $"/alerts/{alert.Text("id")}/acknowledgement";
        Assert.Empty(alert.List("acknowledgements"));

        var first = await analyst.PostAsync(path, new { comment = "Called the CFO" });
        await colleague.PostAsync(path);
        await analyst.PostAsync(path, new { comment = "A plan came" });
        var repeated = await analyst.PostAsync(path, new { comment = "A plan came" });
        await admin.SubmitAsync("A", "2025Q1", Sound);
        await admin.ScanAsync();

        var resolved = await admin.AlertAsync(alert);
        var listed = (await admin.ListAsync("/alerts?rule=critical-state")).Single();
        Assert.Equal("resolved", resolved.Text("status"));
        foreach (var view in new[] { repeated, resolved, listed })
        {
            var all = view.List("acknowledgements");
            Assert.Equal(["A analyst", "A admin", "A analyst"], all.Select(one => one.Text("by.name")));
            Assert.Equal(["Called the CFO", null, "A plan came"], all.Select(one => (string?)one["comment"]));
            Assert.True(JsonNode.DeepEquals(first["acknowledgement"], all[0]));
            Assert.True(JsonNode.DeepEquals(view["acknowledgement"], all[^1]));
        }
    }
}
