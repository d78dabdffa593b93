using System.Net;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Filings.Imports;

public sealed class DryRunTests(SharedService shared)
{
    private static readonly string[] Counts = ["accepted", "restated", "unchanged", "refused", "problem_count"];

    [Fact]
    public async Task It_reports_what_the_import_then_does_and_stores_nothing()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(("A", "2024Q4", Fixtures.Sound), ("B", "2024Q4", Fixtures.Sound)));
        var before = await admin.TextAsync("/assessments?format=csv");
        var file = Fixtures.Csv(
            ("A", "2024Q4", Fixtures.Sound), ("B", "2024Q4", Fixtures.Insolvent), ("C", "2024Q4", Fixtures.Sound),
            ("D", "2999Q1", Fixtures.Sound));

        var dry = await admin.ImportAsync(file, "dry_run=true");

        Assert.Equal(("done", true), (dry.Text("status"), (bool)dry["dry_run"]!));
        Assert.Equal([1, 1, 1, 1, 1], Counts.Select(dry.Count));
        Assert.Equal(before, await admin.TextAsync("/assessments?format=csv"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/enterprises/C"));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", $"/imports/{dry.Text("id")}/undo"));
        Assert.Equal(Counts.Select(dry.Count), Counts.Select((await admin.ImportAsync(file)).Count));
    }

    [Fact]
    public async Task Real_imports_are_listed_apart_from_dry_runs_and_count_the_files_that_were_refused_whole()
    {
        var admin = await shared.NewTenantAsync();
        var real = await admin.ImportAsync(Fixtures.Csv(("A", "2024Q4", Fixtures.Sound)));
        var dry = await admin.ImportAsync("period,total_assets,current_assets\n2024,2,1", "dry_run=true");

        Assert.Equal((0, 0, 1), (real.Count("unreadable_files"), dry.Count("refused"), dry.Count("unreadable_files")));
        Assert.Equal(real.Text("id"), Assert.Single(await admin.ListAsync("/imports?dry_run=false&limit=1")).Text("id"));
        Assert.Equal(dry.Text("id"), Assert.Single(await admin.ListAsync("/imports?dry_run=true")).Text("id"));
        Assert.Equal(2, (await admin.ListAsync("/imports")).Length);
    }

    [Fact]
    public async Task It_names_the_sectors_and_groups_that_would_be_new_but_not_to_a_submitter()
    {
        const string Header = "enterprise,period,total_assets,current_assets,equity,current_liabilities,sector,group";
        const string Later = $"{Header}\nB,2024,9,5,5,4,retail,North\nC,2024,9,5,5,4,Retial,Nort";
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync($"{Header}\nA,2024,9,5,5,4,Retail,North");

        var dry = await admin.ImportAsync(Later, "dry_run=true");

        Assert.Equal("""{"sectors":["Retial"],"groups":["Nort"]}""", dry["new_labels"]!.ToJsonString());
        Assert.Null((await (await admin.AsAsync("submitter", "C")).ImportAsync(Later, "dry_run=true"))["new_labels"]);
    }

    [Fact]
    public async Task It_asks_what_is_unclear_and_the_options_settle_it()
    {
        const string File = "enterprise;total_assets;current_assets;equity;current_liabilities;revenue\nA;9,000;6;7;2;5";
        var (admin, options) = (await shared.NewTenantAsync(), "dry_run=true");

        foreach (var (option, answer) in new[] { ("period", "2%20кв.%202024"), ("flows", "ytd"), ("decimal", "comma") })
        {
            Assert.Equal(option, Assert.Single((await admin.ImportAsync(File, options)).List("questions")).Text("option"));
            options += $"&{option}={answer}";
        }

        var settled = await admin.ImportAsync(File, options);
        Assert.Equal((1, 0), (settled.Count("accepted"), settled.List("questions").Length));
        (await admin.SendAsync("POST", "/imports?decimal=dot", File)).IsInvalid("decimal");
    }
}
