using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Scoring.Assessments;

public sealed class BorrowerClassTests(SharedService shared)
{
    private const string Forms = """
        edrpou,kved,year,1125,1155,1165,1195,1300,1495,1510,1600,1695,2000,2050,2090,2190,2250,2350
        123456,10.71,2024,200,20,100,500,1000,500,300,100,200,1500,1100,400,120,40,60
        """;

    [Fact]
    public async Task The_sums_of_lines_are_stored_unseen_and_the_class_follows_a_what_if_and_the_sector()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Forms);

        var assessment = await admin.AssessmentAsync("00123456", "2024Q4");
        var supposed = await admin.PostAsync("/enterprises/00123456/what-if/2024Q4", new { changes = new { cost_of_sales = 1_450_000 } });
        await admin.PatchAsync("/enterprises/00123456?wait=true", new { sector = "bakeries" });
        var moved = await admin.AssessmentAsync("00123456", "2024Q4");

        Assert.Equal("class-2", assessment["methods"]!["nbu_351"]!.Text("grade"));
        Assert.Equal(0.12, (double)assessment["dupont"]!["return_on_equity"]!, 9);
        Assert.Equal("class-3", supposed["assessment"]!["methods"]!["nbu_351"]!.Text("grade"));
        Assert.Equal("no-kved", moved["methods"]!["nbu_351"]!.Text("reason_code"));
        Assert.DoesNotContain("line_", await admin.TextAsync("/enterprises/00123456/statements/2024Q4"), StringComparison.Ordinal);
    }
}
