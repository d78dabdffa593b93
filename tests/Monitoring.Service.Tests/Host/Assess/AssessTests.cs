using System.Diagnostics;
using System.Text.Json.Nodes;
using Monitoring.Import.Exports;
using Monitoring.Service.Tests.Filings.Imports;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Host.Assess;

public sealed class AssessTests : IDisposable
{
    private static readonly string Two = Fixtures.Csv(("A", "2024Q4", Fixtures.Sound), ("B", "2024Q4", Fixtures.Insolvent));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Every_format_shows_the_same_ratio()
    {
        var file = Write(Two);

        var table = await Run.OfAsync("assess", file, "--ratios");
        var csv = await Run.OfAsync("assess", file, "--ratios", "--format", "csv");
        var json = await Run.OfAsync("assess", file, "--ratios", "--format", "json");
        var xlsx = await Run.OfAsync("assess", file, "--ratios", "--format", "xlsx");

        var lines = csv.Output.Split('\n').Select(line => line.Split(',')).ToList();
        var column = Array.IndexOf(lines[0], "current_ratio");
        Assert.All([table, csv, json, xlsx], run => Assert.Equal((0, ""), (run.Code, run.Error)));
        Assert.Matches(@"current_ratio +2\.500", table.Output);
        Assert.Equal("2.5", lines[1][column]);
        Assert.Equal(2.5, JsonNode.Parse(json.Output)!.Number("items.0.ratios.current_ratio.value"));
        Assert.Equal(2.5, FormsAndExportsTests.RowsOf(xlsx.Bytes)[1][column]);
    }

    [Fact]
    public async Task The_table_gives_reasons_for_a_few_and_a_line_each_for_many()
    {
        var few = await Run.OfAsync("assess", Write(Two));
        var many = await Run.OfAsync("assess", Write(Fixtures.Panel(30, 2)));

        Assert.Matches(@"bankruptcy_warning +0\.\d{3} critical", few.Output);
        Assert.Matches(@"Rating G in 2024Q4 \(crisis\)\. .* Money at risk: .*\n  - Liabilities exceed assets by ", few.Output);
        Assert.Contains("It needs 10 values in the cohort, which has 2.", few.Output, StringComparison.Ordinal);
        Assert.Equal(30, many.Output.Split('\n').Count(line => line.StartsWith("GEN-", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("scores.csv", "enterprise,period,")]
    [InlineData("scores.JSON", "{\"items\":[")]
    [InlineData("scores.xlsx", "PK")]
    [InlineData("scores.txt", "Rating A in 2024Q4")]
    public async Task The_extension_of_the_output_gives_its_format(string name, string mark)
    {
        Assert.Equal(0, (await Run.OfAsync("assess", Write(Two), "--out", folder[name])).Code);
        Assert.Contains(mark, File.ReadAllText(folder[name])[..30], StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_overview_shows_ones_own_methods_and_a_benchmark_names_what_it_leaves_out()
    {
        var rows = Enumerable.Range(0, 20).Select(number => ($"E{number}", "2024Q4", Fixtures.Sound));
        var file = Write(Fixtures.Csv(rows.Append(("E0", "2023Q4", Fixtures.Sound))));
        File.WriteAllText(
            folder["policy.json"], """{"methods": [{"id": "own", "name": "Own", "terms": [{"weight": 1, "ratio": "current_ratio"}]}]}""");

        var run = await Run.OfAsync("assess", file, "--policy", folder["policy.json"], "--write-benchmark", folder["norms.json"]);

        Assert.Matches(@"rating .* own\s+-[- ]+\s+E0 .* 2\.500\s", run.Output);
        Assert.Contains("with under 20 members: 10 (1 quarter).", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_enterprise_is_explained_among_all_its_peers()
    {
        var run = await Run.OfAsync("assess", Write(Two), "--format", "json", "--explain", "--show", "B");

        var only = Assert.Single(JsonNode.Parse(run.Output)!.List("items"));
        Assert.Equal((2, 15), (only.Count("peers"), only.List("methods.bankruptcy_warning.parts").Length));
    }

    [Fact]
    public async Task A_refusal_goes_to_standard_error_and_the_rest_is_scored()
    {
        var run = await Run.OfAsync("assess", Write(Two.Replace("B,2024Q4", "B,soon", StringComparison.Ordinal)), "--format", "csv");

        Assert.Equal((3, 2), (run.Code, run.Output.Count(letter => letter == '\n')));
        Assert.Contains("row 3, column period, value 'soon'", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2, "--format", "pdf")]
    [InlineData(2, "--flows", "monthly")]
    [InlineData(2, "--unit", "0")]
    [InlineData(2, "--ratio")]
    [InlineData(2, "--explain")]
    [InlineData(1, "no-such-file.csv")]
    [InlineData(1, "--show", "Z")]
    public async Task What_cannot_be_done_says_why_and_prints_no_result(int code, params string[] arguments)
    {
        var run = await Run.OfAsync(["assess", Write(Two), .. arguments]);

        Assert.Equal((code, ""), (run.Code, run.Output));
        Assert.Contains(arguments[^1], run.Error, StringComparison.Ordinal);
    }

    /// <summary>In a process of its own, where no other test has made the code pages known.</summary>
    [Fact]
    public async Task A_workbook_can_be_the_first_file_that_the_program_reads()
    {
        var rows = Fixtures.Panel(50, 1).TrimEnd().Split('\n');
        var cancellation = TestContext.Current.CancellationToken;
        await using (var book = File.Create(folder["panel.xlsx"]))
        {
            var cells = rows.Skip(1).Select(row => (object?[])[.. row.Split(',')]).ToAsyncEnumerable();
            await SheetWriter.WriteAsync(book, "Panel", [.. rows[0].Split(',').Select(name => (name, 10))], cells, cancellation);
        }

        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "monitoring.dll"), "assess", folder["panel.xlsx"], "--format", "csv"];
        using var program = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;

        var expected = await Run.OfAsync("assess", Write(string.Join('\n', rows)), "--format", "csv");
        Assert.Equal(51, expected.Output.Count(letter => letter == '\n'));
        Assert.Equal(expected.Output, await program.StandardOutput.ReadToEndAsync(cancellation));
    }

    private string Write(string text)
    {
        var path = folder[$"{Guid.NewGuid():N}.csv"];
        File.WriteAllText(path, text);
        return path;
    }
}
