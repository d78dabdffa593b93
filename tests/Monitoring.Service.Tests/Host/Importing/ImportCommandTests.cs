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
