using Monitoring.Service.Tests.Filings.Imports;
using Monitoring.Service.Tests.Host.Assess;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Host.Importing;

public sealed class ImportCommandTests(SharedService shared) : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_folder_of_forms_gives_the_scores_that_assess_gives()
    {
        var admin = await shared.NewTenantAsync();
        foreach (var (name,
            text) in new[] { ("1.xml", Forms.Balance), ("2.xml", Forms.Income), ("3.xml", Forms.CashFlow(7)), ("лист.pdf", "%PDF-") })
            Write(name, text);

        var run = await ImportAsync(admin, folder.Path);

        Assert.Equal(0, run.Code);
        Assert.Contains("1 accepted, 0 restated, 0 unchanged, 0 refused", run.Output, StringComparison.Ordinal);
        Assert.Contains($"note: {folder["лист.pdf"].Replace('\\', '/')}: Skipped", run.Error, StringComparison.Ordinal);
        Assert.Equal((await Run.OfAsync("assess", folder.Path, "--format", "csv", "--ratios")).Output,
            await admin.TextAsync("/assessments?format=csv&ratios=true"));
    }

    [Fact]
    public async Task Statements_that_wait_for_approval_are_counted_and_are_no_failure()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PutAsync("/filing-settings", new { approval = true });
        Write("1.xml", Forms.Balance);

        var run = await ImportAsync(await admin.AsAsync("submitter", Forms.Code), folder.Path);

        Assert.Equal(0, run.Code);
        Assert.Contains("0 refused. Waiting for approval, and not yet in any score: 1.", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_unpacked_report_package_is_stored_with_its_comparatives()
    {
        var admin = await shared.NewTenantAsync();
        Write("catalog.xml", """<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"/>""");
        Write("report.xhtml", $"""
            <html xmlns="http://www.w3.org/1999/xhtml" xmlns:ix="http://www.xbrl.org/2013/inlineXBRL"
              xmlns:x="http://www.xbrl.org/2003/instance" xmlns:iso="http://www.xbrl.org/2003/iso4217"
              xmlns:ifrs="https://xbrl.ifrs.org/taxonomy/2024-03-27/ifrs-full">
            <x:unit id="UAH"><x:measure>iso:UAH</x:measure></x:unit>{Balance(2024, assets: 10)}{Balance(2023, assets: 8)}</html>
            """);

        var run = await ImportAsync(admin, folder.Path);

        var assessment = await admin.AssessmentAsync("00123456", "2024Q4");
        Assert.Equal((0, 10_000, 1.25), (run.Code, assessment.Number("figures.total_assets"), assessment.Number("growth.total_assets")));

        static string Balance(int year, int assets) => $"""
            <x:context id="y{year}"><x:entity><x:identifier scheme="edrpou">123456</x:identifier></x:entity>
              <x:period><x:instant>{year}-12-31</x:instant></x:period></x:context>
            {Fact("Assets", year, assets)}{Fact("CurrentAssets", year, 6)}{Fact("Equity", year, 5)}{Fact("CurrentLiabilities", year, 2)}
            """;

        static string Fact(string concept, int year, int value) =>
            $"""<ix:nonFraction name="ifrs:{concept}" contextRef="y{year}" unitRef="UAH" scale="3">{value}</ix:nonFraction>""";
    }

    [Fact]
    public async Task A_mapping_file_serves_assess_and_import_alike_and_is_not_remembered()
    {
        var admin = await shared.NewTenantAsync();
        var report = Write("own.csv", ";30.06.2024\nAll we own;100\nCurrent assets;60\nEquity;70\nCurrent liabilities;20\nSales;90");
        var mapping = Write("mapping.json", """{"captions": [{"caption": "All we own", "item": "total_assets"}]}""");
        string[] arguments = [report, "--enterprise", "A", "--flows", "year", "--mapping", mapping];

        var imported = await ImportAsync(admin, arguments);
        var assessed = await Run.OfAsync(["assess", .. arguments, "--format", "csv", "--ratios"]);

        Assert.Equal((0, 0), (imported.Code, assessed.Code));
        Assert.Equal(assessed.Output, await admin.TextAsync("/assessments?format=csv&ratios=true"));
        Assert.Empty((await admin.GetAsync("/mapping")).List("captions"));

        Write("mapping.json", """{"captions": [{"caption": "All we own", "item": "assets"}]}""");
        var refused = await Run.OfAsync(["assess", .. arguments]);
        Assert.Equal(1, refused.Code);
        Assert.Contains("captions[0].item must be an item's id", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Problems_in_a_folder_name_the_files_as_assess_does()
    {
        Write("1.csv", "enterprise,period,total_assets,current_assets,equity,current_liabilities\nA,2024,9,5,5,4");
        Write("2.csv", "enterprise,period,total_assets,current_assets,equity,current_liabilities\nA,2024,9,6,5,4");

        var imported = await ImportAsync(await shared.NewTenantAsync(), folder.Path);
        var assessed = await Run.OfAsync("assess", folder.Path);

        Assert.Contains($"in {folder["2.csv"]}", assessed.Error, StringComparison.Ordinal);
        Assert.Equal(Refusals(assessed), Refusals(imported));

        static string[] Refusals(Run run) =>
            [.. run.Error.Replace('\\', '/').Split('\n').Where(line => line.StartsWith("refused", StringComparison.Ordinal))];
    }

    [Fact]
    public async Task Options_are_passed_on_and_refusals_come_back()
    {
        var admin = await shared.NewTenantAsync();
        var file = Write("звіт.csv", Fixtures.Csv(("A", "2024Q4", Fixtures.Sound), ("B", "soon", Fixtures.Sound)));

        var dry = await ImportAsync(admin, file, "--dry-run");
        var real = await ImportAsync(admin, file, "--unit", "1000", "--peer");

        Assert.Equal((3, 3), (dry.Code, real.Code));
        Assert.Contains("refused: звіт.csv, row 3", dry.Error, StringComparison.Ordinal);
        Assert.Contains("1 accepted", real.Output, StringComparison.Ordinal);
        Assert.Equal(8_000_000, (await admin.AssessmentAsync("A", "2024Q4")).Number("figures.total_assets"));
    }

    [Fact]
    public async Task A_wrong_key_and_an_unreadable_file_fail_with_the_reason()
    {
        var admin = await shared.NewTenantAsync();
        var file = Write("letter.txt", "Dear colleagues");

        var unknown = await ImportAsync(admin with { Key = "wrong" }, file);
        var unreadable = await ImportAsync(admin, file);

        Assert.Equal((1, 1), (unknown.Code, unreadable.Code));
        Assert.Contains("401", unknown.Error, StringComparison.Ordinal);
        Assert.Contains("No header was found", unreadable.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_command_cancels_the_import_that_another_follows()
    {
        var admin = await shared.NewTenantAsync();
        await using var paused = await StoredImports.PauseAsync(admin);
        var following = ImportAsync(admin, Write("a.csv", Fixtures.Csv(("A", "2024Q4", Fixtures.Sound))));
        await Eventually.TrueAsync(async () => (await admin.ListAsync("/imports")).Length > 0);

        var cancelling = await ImportAsync(admin, "--cancel", (await admin.ListAsync("/imports"))[0].Text("id"));

        var followed = await following;
        Assert.Equal((0, 1), (cancelling.Code, followed.Code));
        Assert.Contains("It was cancelled.", followed.Output, StringComparison.Ordinal);
        Assert.Equal(2, (await ImportAsync(admin)).Code);
    }

    private static Task<Run> ImportAsync(ApiClient client, params string[] arguments) =>
        Run.OfAsync(["import", "--url", client.Service.Http.BaseAddress!.ToString(), "--key", client.Key!, .. arguments]);

    private string Write(string name, string text)
    {
        File.WriteAllText(folder[name], text);
        return folder[name];
    }
}
