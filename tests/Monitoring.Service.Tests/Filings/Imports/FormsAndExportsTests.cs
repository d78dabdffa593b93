using System.Net;
using ExcelDataReader;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Filings.Imports;

public sealed class FormsAndExportsTests(SharedService shared)
{
    [Fact]
    public async Task A_form_that_comes_later_adds_its_items_and_replaces_only_its_own()
    {
        var admin = await shared.NewTenantAsync();
        Assert.Equal("no-balance", (await admin.ImportAsync(Forms.CashFlow(100))).Text("problems.0.code"));
        await admin.ImportAsync(
            new MultipartFormDataContent { { new StringContent(Forms.Income), "file", "2.xml" },
                { new StringContent(Forms.Balance), "file", "1.xml" } });

        await admin.ImportAsync(Forms.CashFlow(100));
        var again = await admin.ImportAsync(Forms.CashFlow(-40));

        var assessment = await admin.AssessmentAsync(Forms.Code, "2024Q4");
        Assert.Equal(1, again.Count("restated"));
        Assert.Equal((1_500_000, -40_000), (assessment.Number("figures.revenue"), assessment.Number("figures.operating_cash_flow")));
        Assert.Equal((1.25, 1.25), (assessment.Number("growth.revenue"), assessment.Number("growth.total_assets")));
        Assert.Equal(1, (await admin.ImportAsync(Forms.Balance)).Count("unchanged"));
    }

    [Fact]
    public async Task The_score_table_and_the_problems_come_as_workbooks()
    {
        var admin = await shared.NewTenantAsync();
        var import = await admin.ImportAsync(Fixtures.Csv(("=1+1", "2024Q4", Fixtures.Sound), ("@B", "soon", Fixtures.Sound)));

        await admin.ImportAsync("enterprise,name,period,total_assets,current_assets,equity,current_liabilities\nZ,Завод,2024,9,5,5,4");

        var scores = await RowsAsync(admin, "/assessments?format=xlsx&ratios=true&enterprise=%3D1%2B1");
        var named = await RowsAsync(admin, "/assessments?format=xlsx");
        var problems = await RowsAsync(admin, $"/imports/{import.Text("id")}/problems?format=xlsx");

        var csvColumns = (await admin.TextAsync("/assessments?format=csv&ratios=true")).Split('\n')[0].Split(',');
        var nameColumn = Array.IndexOf(named[0], "benchmark") + 1;
        Assert.Equal(csvColumns, scores[0].Where(column => column is not "name"));
        Assert.Equal(["name", "Завод"], [named[0][nameColumn], named.Single(row => row[0] is "Z")[nameColumn]]);
        Assert.Equal(["=1+1", 2.5], [scores[1][0], scores[1][Array.IndexOf(scores[0], "current_ratio")]]);
        Assert.Equal(["refused", "upload", 3.0, "period", "soon", "@B"], problems[1][..6]);
        Assert.Contains(",soon,'@B,", await admin.TextAsync($"/imports/{import.Text("id")}/problems?format=csv"), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.BadRequest, await admin.StatusAsync("GET", "/assessments?format=xlsx&level=awful"));
    }

    [Fact]
    public async Task The_template_has_captions_over_ids()
    {
        var rows = await RowsAsync(await shared.NewTenantAsync(), "/imports/template");

        Assert.Equal("Оборотні активи", rows[0][Array.IndexOf(rows[1], "current_assets")]);
    }

    internal static List<object[]> RowsOf(byte[] workbook)
    {
        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        using var book = ExcelReaderFactory.CreateReader(new MemoryStream(workbook));
        var rows = new List<object[]>();
        while (book.Read())
            rows.Add([.. Enumerable.Range(0, book.FieldCount).Select(book.GetValue)]);
        return rows;
    }

    private static async Task<List<object[]>> RowsAsync(ApiClient client, string path) =>
        RowsOf((await client.SendAsync("GET", path)).Succeeded().Bytes);
}
