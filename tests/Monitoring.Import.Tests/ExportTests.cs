using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Exports;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

public sealed class ExportTests
{
    private static readonly Problem Hostile =
        new(Severity.Refused, "no-period", "@SUM(1)") { File = "=1+1", Row = 7, Value = "-2+3\u0001" };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_score_sheet_has_numbers_as_numbers_and_codes_as_text()
    {
        var loaded = Load(Csv(Bakery.Table(("edrpou", "=1+1"), ("equity", -100), ("noncurrent_liabilities", null))));
        var (engine, output) = (new Engine(Policy.Default, "UAH"), new MemoryStream());
        var scored = engine.ScoreAll([new(loaded.Enterprises[0].Code, loaded.Ledger())])
            .Select(row => row with { Cohort = row.Cohort with { Benchmark = new("bakeries", "10", row.Period, 30) } }).ToAsyncEnumerable();

        await ScoreSheet.WriteAsync(output, engine, withRatios: true, scored, code => $"@{code}", Cancellation);

        var rows = RowsOf(output);
        var cells = rows[0].Zip(rows[1]).ToDictionary(cell => (string)cell.First!, cell => cell.Second);
        Assert.Equal(new ScoreTable(engine.Methods, true).Columns, cells.Keys.Except(["name"]));
        Assert.Equal(["benchmark", "name"], cells.Keys.SkipWhile(name => name != "benchmark").Take(2));
        Assert.Equal(["bakeries", "@=1+1"], [cells["benchmark"], cells["name"]]);
        Assert.Equal(
            ["=1+1", 5000.5 / 4000, "inf", null], [cells["enterprise"], cells["current_ratio"], cells["leverage"], cells["life_cycle"]]);
    }

    [Fact]
    public async Task In_problems_a_formula_stays_text()
    {
        var (xlsx, csv) = (new MemoryStream(), new MemoryStream());

        await ProblemSheet.WriteXlsxAsync(xlsx, new[] { Hostile }.ToAsyncEnumerable(), Cancellation);
        await ProblemSheet.WriteCsvAsync(csv, new[] { Hostile }.ToAsyncEnumerable(), Cancellation);

        Assert.Equal(["refused", "=1+1", 7.0, null, "-2+3", null, null, "no-period", "@SUM(1)", "period"], RowsOf(xlsx)[1]);
        Assert.EndsWith(
            "refused,'=1+1,7,,'-2+3\u0001,,,no-period,'@SUM(1),period\n", Encoding.UTF8.GetString(csv.ToArray()), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_template_once_filled_in_is_read_with_every_column_used()
    {
        var template = new MemoryStream();
        await Template.WriteAsync(template, Cancellation);
        var (blank, guide, given) =
            (RowsOf(template), RowsOf(template, sheet: 1), Bakery.Table(("enterprise", Bakery.Code), ("sector", "10.71")));
        var row = blank[1].Select(id => Array.IndexOf(given[0], id) is >= 0 and var column ? given[1][column] : null);

        var loaded = Load(Workbook.Xlsx(new("Statements", [.. blank, row]), new("Guide", guide)));

        Assert.Equal(Load(Csv(Bakery.Table())).Scores(), loaded.Scores());
        Assert.Empty(loaded.Problems);
        Assert.Contains(guide, line => line is ["current_assets", "Оборотні активи", _, "р. 1195 + 1200", _]);
        Assert.All(guide, line => Assert.Matches(@"\p{IsCyrillic}", (string)line[4]!));
        Assert.True(Load(Of(template.ToArray())).Problems[^1] is { Code: "no-statements", File: "file" });
    }

    private static List<object?[]> RowsOf(MemoryStream written, int sheet = 0)
    {
        using (var zip = new ZipArchive(new MemoryStream(written.ToArray())))
            Assert.All(
                zip.Entries, part => Assert.DoesNotContain("<f>", new StreamReader(part.Open()).ReadToEnd(), StringComparison.Ordinal));

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var book = ExcelReaderFactory.CreateReader(new MemoryStream(written.ToArray()));
        for (; sheet > 0; sheet--)
            book.NextResult();
        var rows = new List<object?[]>();
        while (book.Read())
            rows.Add([.. Enumerable.Range(0, book.FieldCount).Select(book.GetValue)]);
        return rows;
    }
}
