using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Filings.Mappings;

public sealed class MappingTests(SharedService shared)
{
    private const string Report = ";2024\nAll we own;100\nCurrent assets;60\nEquity;70\nCurrent liabilities;20";

    private static readonly object Assets = new { captions = new[] { new { caption = "All we own", item = "total_assets" } } };

    [Fact]
    public async Task A_dry_run_shows_what_to_map_and_the_stored_mapping_reads_later_files_and_survives_a_backup()
    {
        var admin = await shared.NewTenantAsync();
        var sheet = Assert.Single((await admin.ImportAsync(Report, "enterprise=A&dry_run=true")).List("sheets"));
        Assert.Equal(("items_down", "2024Q4"), (sheet.Text("layout"), sheet.List("columns")[0].Text("period")));
        Assert.Equal(["unknown", "read", "read", "read"], sheet.List("captions").Select(caption => caption.Text("use")));

        await admin.PutAsync("/mapping", Assets);
        await admin.PutAsync("/mapping", Assets);
        var saved = Assert.Single(await admin.ListAsync("/mapping/history")).Text("recorded_at");
        var real = await admin.ImportAsync(Report, "enterprise=A");
        Assert.Equal((1, 0), (real.Count("accepted"), real.List("sheets").Length));

        await admin.PatchAsync("/mapping", new { headings = new[] { new { heading = "Scratch", skip = true } } });
        var copy = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        Assert.Equal(await admin.TextAsync("/mapping"), await copy.TextAsync("/mapping"));
        Assert.Equal(1, (await copy.ImportAsync(Report, "enterprise=B")).Count("accepted"));
        Assert.Empty((await admin.GetAsync("/mapping?as_of=2000-01-01")).List("captions"));
        Assert.Single((await admin.GetAsync($"/mapping?as_of={Uri.EscapeDataString(saved)}")).List("captions"));

        await admin.DeleteAsync("/mapping");
        Assert.Equal(0, (await admin.ImportAsync(Report, "enterprise=C")).Count("accepted"));
        Assert.Single((await admin.ListAsync("/mapping/history"))[0]["removed"]!.List("headings"));
    }

    [Fact]
    public async Task A_submitters_mapping_is_its_own_and_it_learns_nothing_of_others_from_the_tenants()
    {
        var admin = await shared.NewTenantAsync();
        var submitter = await admin.AsAsync("submitter", "A");
        await admin.PutAsync("/mapping", new { headings = new[] { new { heading = "Oak", enterprise = "SISTER" } } });

        await submitter.PutAsync("/mapping", Assets);

        Assert.Equal(1, (await submitter.ImportAsync(Report, "enterprise=A")).Count("accepted"));
        Assert.Equal(0, (await admin.ImportAsync(Report, "enterprise=B")).Count("accepted"));
        Assert.Empty((await admin.GetAsync("/mapping")).List("captions"));
        Assert.Empty((await (await shared.NewTenantAsync()).GetAsync("/mapping")).List("headings"));
        JsonNode[] seen =
        [
            await submitter.GetAsync("/mapping"),
            await submitter.GetAsync("/mapping/history"),
            await submitter.ImportAsync(Report.Replace(";2024", ";Oak", StringComparison.Ordinal), "period=2024&dry_run=true"),
        ];
        Assert.All(seen, answer => Assert.DoesNotContain("SISTER", answer.ToJsonString(), StringComparison.Ordinal));
        Assert.Equal(HttpStatusCode.Forbidden, await (await admin.AsAsync("viewer")).StatusAsync("PUT", "/mapping", Assets));
    }

    [Fact]
    public async Task A_faulty_mapping_is_refused_by_its_field_and_changes_nothing()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PutAsync("/mapping", Assets);
        using var upload = new MultipartFormDataContent
        {
            { new StringContent(Report), "file", "report.csv" },
            { new StringContent("""{"headings": [{"heading": "Oak"}]}"""), "mapping", "mapping.json" },
        };

        (await admin.SendAsync("PUT", "/mapping", new { captions = new[] { new { caption = "A", item = "x" } } }))
            .IsInvalid("captions[0].item");
        (await admin.SendAsync("POST", "/imports?enterprise=A", upload)).IsInvalid("headings[0]");

        Assert.Single((await admin.GetAsync("/mapping")).List("captions"));
        Assert.Empty(await admin.ListAsync("/imports"));
    }
}
