using System.Text;
using ExcelDataReader;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests.Portfolios;

public sealed class PortfolioWorkbookTests(WebFixture web)
{
    [Fact]
    public async Task The_workbook_has_the_rows_on_screen_with_names_first_captions_and_figures()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(
            ("A", "2023Q4", Fixtures.Sound), ("A", "2024Q4", Fixtures.Sound.With(("cash", 2000))), ("B", "2023Q4", Fixtures.Insolvent)));
        await admin.PatchAsync("/enterprises/B?wait=true", new { name = "=Bakery", closed = true });
        using var agent = new FormAgent(admin.Service);
        await agent.SignInAsync(await WebFixture.EnrolAsync(admin, "viewer"));
        var address = $"/downloads/portfolio.xlsx?tenant={admin.Tenant}&show=all&period=2023Q4&method=bankruptcy_warning";

        var english = await RowsAsync(agent, address);
        object? Cell(int row, string caption) => english[row][Array.IndexOf(english[0], caption)];
        Assert.Equal(["Enterprise", "=Bakery", "A"], english.Select(row => row[0]));
        Assert.Equal(["10 Food", "Closed", "Critical"], [Cell(1, "Sector"), Cell(1, "Status"), Cell(1, "Bankruptcy warning: grade")]);
        Assert.Equal([-2500d, 12000d, 2.5], [Cell(1, "Equity"), Cell(2, "Revenue, 12 months"), Cell(2, "Current ratio")]);
        Assert.Contains(2100d, english[2]);
        var score = (await admin.AssessmentAsync("A", "2023Q4")).Number("methods.bankruptcy_warning.score");
        Assert.Equal(score, (double)Cell(2, "Bankruptcy warning: score")!, precision: 10);

        await agent.GetAsync("/language/uk");
        var ukrainian = await RowsAsync(agent, address);
        Assert.Equal("Підприємство", ukrainian[0][0]);
        Assert.All(ukrainian[0], caption => Assert.DoesNotMatch("[a-z]", (string)caption!));
    }

    private static async Task<List<object?[]>> RowsAsync(FormAgent agent, string address)
    {
        var bytes = await agent.Http.GetByteArrayAsync(address, TestContext.Current.CancellationToken);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var book = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var rows = new List<object?[]>();
        while (book.Read())
            rows.Add([.. Enumerable.Range(0, book.FieldCount).Select(book.GetValue)]);
        return rows;
    }
}
