using System.Net;
using System.Text;
using ExcelDataReader;
using Monitoring.Analysis;
using Monitoring.Service.Tests.Host.Assess;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Reports.Reviews;

public sealed class ReviewRouteTests(SharedService shared)
{
    /// <summary>The generated enterprises then fall into several classes of size.</summary>
    private static readonly string EuroRates = "date,currency,rate\n"
        + string.Concat(Enumerable.Range(0, 24).Select(offset => $"{(new Quarter(2020, 1) + offset).LastDay:O},EUR,40\n"));

    [Fact]
    public async Task The_service_gives_the_table_of_the_command_and_as_of_gives_it_again()
    {
        using var folder = new ScratchFolder();
        var panel = Panel(enterprises: 60, quarters: 9, sectors: 3);
        await File.WriteAllTextAsync(folder["panel.csv"], panel, TestContext.Current.CancellationToken);
        await File.WriteAllTextAsync(folder["rates.csv"], EuroRates, TestContext.Current.CancellationToken);
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(panel);
        await admin.PostAsync("/rates?wait=true", EuroRates);
        const string Query = "/review?by=sector,size&ratios=current_ratio,net_margin&constant=true";
        async Task<string> OfflineAsync(params string[] options) => (await Run.OfAsync(
        [
            "review", folder["panel.csv"], "--rates", folder["rates.csv"], "--by", "sector,size", "--ratios", "current_ratio,net_margin",
            "--constant", .. options,
        ])).Output;

        var table = await OfflineAsync("--format", "csv");
        var published = await OfflineAsync("--format", "csv", "--publish");
        Assert.Equal(table, await admin.TextAsync($"{Query}&format=csv"));
        Assert.Contains(",true\n", published, StringComparison.Ordinal);
        Assert.Contains("The sample is constant", await OfflineAsync(), StringComparison.Ordinal);

        var review = await admin.GetAsync(Query);
        var someone = (await admin.ListAsync("/enterprises"))[0].Text("code");
        await admin.SubmitAsync(someone, review.List("periods")[^1].ToString(), Insolvent);
        Assert.NotEqual(table, await admin.TextAsync($"{Query}&format=csv"));

        var then = $"{Query}&format=csv&as_of={Uri.EscapeDataString(review.Text("as_of"))}";
        Assert.Equal((table, published), (await admin.TextAsync(then), await admin.TextAsync($"{then}&publish=true")));
    }

    [Fact]
    public async Task A_cell_opens_into_its_enterprises_transitions_and_contributors()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(
            ("FALLS", "2023Q4", Sound), ("FALLS", "2024Q4", Insolvent), ("STAYS", "2023Q4", Sound), ("STAYS", "2024Q4", Sound),
            ("LATE", "2023Q4", Sound)));
        async Task<IEnumerable<string>> ListedAsync(string query) =>
            (await admin.ListAsync($"/review/enterprises?period=2024Q4&{query}")).Select(listed => listed.Text("enterprise"));

        Assert.Equal(["FALLS", "STAYS"], await ListedAsync("section=C"));
        Assert.Equal(["FALLS"], await ListedAsync("sector=10&only=crisis"));
        Assert.Equal(["LATE"], await ListedAsync("only=not_filed"));
        Assert.Equal(["LATE"], await ListedAsync("sector=C&only=left"));
        Assert.Empty(await ListedAsync("sector=46"));

        var moves = (await admin.GetAsync("/review/transitions?periods=2023,2024")).List("moves");
        Assert.Equal(["A A", "A G", "A left"], moves.Select(move => $"{move["from"]} {move["to"]}"));
        var contributor = Assert.Single((await admin.GetAsync("/review/contributors")).List("largest"));
        Assert.Equal(("FALLS", 10500 / 13300.0), (contributor.Text("enterprise"), contributor.Number("contribution")));

        (await admin.SendAsync("GET", "/review?by=colour")).IsInvalid("by");
        (await admin.SendAsync("GET", "/review?periods=last")).IsInvalid("periods");
        (await admin.SendAsync("GET", "/review/transitions?periods=2024")).IsInvalid("periods");
        Assert.Equal(HttpStatusCode.OK, await (await shared.NewTenantAsync()).StatusAsync("GET", "/review?by=size&format=xlsx"));

        var whole = SheetsOf(await admin.SendAsync("GET", "/review?by=sector&format=xlsx"));
        Assert.Equal(["Review", "Transitions", "Contributors", "Method"], whole.Keys);
        Assert.Contains("as_of=", whole["Method"], StringComparison.Ordinal);
        var published = SheetsOf(await admin.SendAsync("GET", "/review?by=sector&format=xlsx&publish=true"));
        Assert.Equal(["Review", "Method"], published.Keys);
        Assert.DoesNotContain("13300", published["Review"], StringComparison.Ordinal);
        Assert.Contains("13300", whole["Review"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_region_comes_from_the_latest_statement_unless_a_person_sets_one()
    {
        const string Header = "enterprise,period,область,total_assets,current_assets,equity,current_liabilities\n";
        var admin = await shared.NewTenantAsync();
        async Task<IEnumerable<string>> RegionsAsync() =>
            (await admin.GetAsync("/review?by=region&periods=2024")).List("cells").Select(row => row.Text("cell.region"));

        await admin.ImportAsync($"{Header}A,2024Q4,Київ,9,4,5,4\nB,2024Q4,,9,4,5,4");
        Assert.Equal(["Київ", "(none)"], await RegionsAsync());

        var relabelling = await admin.ImportAsync($"{Header}B,2024Q4,Львівська,9,4,5,4");
        Assert.Equal(1, relabelling.Count("unchanged"));
        await admin.PatchAsync("/enterprises/A?wait=true", new { region = "Волинська" });
        Assert.Equal(["Волинська", "Львівська"], await RegionsAsync());

        await admin.PostAsync($"/imports/{relabelling.Text("id")}/undo?wait=true");
        await admin.PatchAsync("/enterprises/A?wait=true", new { region = "" });
        Assert.Equal(["Київ", "(none)"], await RegionsAsync());
    }

    [Fact]
    public async Task Cohorts_by_size_follow_the_rates_and_equal_those_of_the_command()
    {
        using var folder = new ScratchFolder();
        var panel = Panel(enterprises: 60, quarters: 2, sectors: 1);
        await File.WriteAllTextAsync(folder["panel.csv"], panel, TestContext.Current.CancellationToken);
        await File.WriteAllTextAsync(folder["rates.csv"], EuroRates, TestContext.Current.CancellationToken);
        await File.WriteAllTextAsync(folder["policy.json"], """{"cohort_by_size": true}""", TestContext.Current.CancellationToken);
        var admin = await shared.NewTenantAsync();
        await admin.PutAsync("/policy?wait=true", new { version = 0, policy = new { cohort_by_size = true } });
        await admin.ImportAsync(panel);
        var withoutSizes = await admin.TextAsync("/assessments?format=csv");

        await admin.PostAsync("/rates?wait=true", EuroRates);
        var bySize = await admin.TextAsync("/assessments?format=csv");
        var offline = await Run.OfAsync(
            "assess", folder["panel.csv"], "--rates", folder["rates.csv"], "--policy", folder["policy.json"], "--format", "csv");
        Assert.NotEqual(withoutSizes, bySize);
        Assert.Equal(offline.Output.Trim('\uFEFF').Split('\n').Order(), bySize.Trim('\uFEFF').Split('\n').Order());
    }

    /// <summary>By name, each as the text of all its cells.</summary>
    private static Dictionary<string, string> SheetsOf(Reply reply)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(reply.Succeeded().Bytes));
        var sheets = new Dictionary<string, string>();
        do
        {
            var cells = new List<object?>();
            while (reader.Read())
                cells.AddRange(Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue));
            sheets[reader.Name] = string.Join('|', cells);
        }
        while (reader.NextResult());
        return sheets;
    }
}
