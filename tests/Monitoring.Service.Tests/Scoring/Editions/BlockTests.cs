using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Scoring.Editions;

public sealed class BlockTests(SharedService shared)
{
    private const string WholeTable = "/assessments?format=csv&ratios=true";
    private const string FromEvents = "&as_of=2100-01-01";

    [Fact]
    public async Task A_cohort_of_many_overlapping_blocks_stays_equal_to_what_its_events_give()
    {
        var admin = await shared.NewTenantAsync();
        var lines = Panel(enterprises: 1_100, quarters: 2, sectors: 1).TrimEnd().Split('\n');
        var random = new Random(7);
        random.Shuffle(lines.AsSpan(1));

        // The first part is bulk work, the second quick, and the last joins a block that is there.
        foreach (var part in new[] { lines[1..2_050], lines[2_050..^5], lines[^5..] })
            await admin.ImportAsync(string.Join('\n', [lines[0], .. part]));
        var sector = (await admin.GetAsync("/enterprises/GEN-000001")).Text("sector");
        foreach (var code in Enumerable.Range(0, 4).Select(_ => $"GEN-{random.Next(2, 1_100):000000}"))
        {
            await admin.SubmitAsync(code, "2024Q4", Insolvent, sector: sector);
            await admin.DeleteAsync($"/enterprises/{code}/statements/2024Q3");
        }
        await admin.PatchAsync("/enterprises/GEN-000001?wait=true", new { sector = "Retail" });

        Assert.Equal(await admin.TextAsync(WholeTable + FromEvents), await admin.TextAsync(WholeTable));
        const string Review = "/review?by=size&periods=2024Q3,2024Q4&format=csv";
        Assert.Equal(await admin.TextAsync(Review + FromEvents), await admin.TextAsync(Review));
        var sizes = await new PlainSql(admin.Service.Database).ListAsync(
            $"select size::text from monitoring.members where tenant_id like '{admin.Tenant}/%'");
        Assert.InRange(sizes.Count, 10, 20);
        Assert.Equal(2_196, sizes.Sum(int.Parse));
        Assert.Equal(MemberBlock.LargestSize, sizes.Max(int.Parse));
    }
}
