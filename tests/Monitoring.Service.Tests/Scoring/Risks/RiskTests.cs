using System.Globalization;
using System.IO.Compression;
using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Scoring.Risks;

public sealed class RiskTests(SharedService shared)
{
    private static readonly IReadOnlyDictionary<string, decimal> Giant =
        Insolvent.ToDictionary(item => item.Key, item => 1000 * item.Value);

    [Fact]
    public async Task The_portfolio_sorts_filters_and_sums_by_money()
    {
        var admin = await NewHoldingAsync();

        Assert.Equal(["GIANT", "SHELL", "GONE", "SOUND", "EURO"], await CodesAsync(admin, "sort=money_at_risk"));
        Assert.Equal(["SOUND", "GONE", "SHELL", "GIANT", "EURO"], await CodesAsync(admin, "sort=money_at_risk&reverse=true"));
        Assert.Equal(["GIANT"], await CodesAsync(admin, "min=revenue:100000&max=equity:0"));
        Assert.Equal(["SHELL"], await CodesAsync(admin, "dormant=true"));
        Assert.Equal(["GONE"], await CodesAsync(admin, "silent=true"));
        Assert.Empty(await CodesAsync(admin, "silent=true&period=2022Q4"));
        Assert.Equal(["EURO", "GIANT", "SOUND"], await CodesAsync(admin, "dormant=false&silent=false&sort=name"));

        var portfolio = await admin.GetAsync("/portfolio?method=rating&sort=money_at_risk");
        var known = portfolio.List("items").SkipLast(1).Sum(row => row.Number("risk.money_at_risk"));
        Assert.Equal(known, portfolio.Number("money.all.money_at_risk"), 0.02);
        Assert.Equal((1, 1, 1), (portfolio.Count("money.all.left_out"), portfolio.Count("money.dormant"), portfolio.Count("money.silent")));
        Assert.Equal(2800, portfolio.Number("money.ok.exposure"));
        Assert.Equal("bankruptcy_warning", (await admin.GetAsync("/portfolio")).Text("method"));
    }

    [Theory]
    [InlineData("/portfolio?min=debt")]
    [InlineData("/portfolio?max=turnover:5")]
    [InlineData("/assessments?min=debt:NaN")]
    public async Task A_bound_that_names_no_amount_or_number_is_refused(string address)
    {
        var reply = await (await shared.NewTenantAsync()).SendAsync("GET", address);
        Assert.Equal(HttpStatusCode.BadRequest, reply.Status);
        Assert.Contains("such as debt:5000000", reply.Text);
    }

    [Fact]
    public async Task An_entered_exposure_counts_at_once_and_is_in_history_the_past_and_backups()
    {
        var admin = await NewHoldingAsync();
        var before = Uri.EscapeDataString((await admin.ListAsync("/enterprises/EURO/history"))[0].Text("recorded_at"));

        var described = await admin.PatchAsync("/enterprises/EURO?wait=true", new { exposure = 9e9m });
        await admin.PatchAsync("/enterprises/EURO?wait=true", new { group = "Abroad" });
        var risk = (await admin.AssessmentAsync("EURO", "2024Q4"))["risk"]!;
        Assert.Equal(9e9, described.Number("exposure"));
        Assert.Equal(9e9 * risk.Number("chance_of_failure"), risk.Number("money_at_risk"), 3);
        Assert.Equal("EURO", (await CodesAsync(admin, "sort=money_at_risk"))[0]);
        Assert.Equal("EURO", (await CodesAsync(admin, $"sort=money_at_risk&as_of={before}"))[^1]);
        var changes = (await admin.ListAsync("/enterprises/EURO/history")).SelectMany(entry => entry.List("labels"));
        Assert.Equal("9000000000", Assert.Single(changes, change => change.Text("field") == "exposure").Text("after"));
        Assert.Contains("\"exposure\":9000000000", await BackupTextAsync(admin));

        await admin.PatchAsync("/enterprises/EURO?wait=true", new { clear_exposure = true });
        Assert.Null((await admin.AssessmentAsync("EURO", "2024Q4")).At("risk.money_at_risk"));
        (await admin.SendAsync("PATCH", "/enterprises/EURO", new { exposure = -1 })).IsInvalid("exposure");
    }

    [Fact]
    public async Task The_score_table_gives_money_only_on_request_and_leaves_unknown_amounts_empty()
    {
        var admin = await NewHoldingAsync();
        Assert.DoesNotContain("money_at_risk", await admin.TextAsync("/assessments?format=csv"));

        var csv = await admin.TextAsync("/assessments?format=csv&money=true");
        var lines = csv.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        var rows = lines.Skip(1).ToDictionary(cells => cells[0], cells => lines[0].Zip(cells).ToDictionary());
        var giant = rows["GIANT"];
        Assert.Equal(("G", "capital profit liquidity", "-2500000"), (giant["rating_grade"], giant["rating_reasons"], giant["equity"]));
        var chance = double.Parse(giant["chance_of_failure"], CultureInfo.InvariantCulture);
        Assert.Equal(10_500_000 * chance, double.Parse(giant["money_at_risk"], CultureInfo.InvariantCulture), 0.01);
        Assert.Equal(("", ""), (rows["EURO"]["revenue"], rows["EURO"]["money_at_risk"]));
        Assert.Equal("GIANT", Assert.Single(await admin.ListAsync("/assessments?min=money_at_risk:100000")).Text("enterprise"));
    }

    [Fact]
    public async Task What_if_names_a_remedy_that_does_reach_the_next_grade()
    {
        var admin = await NewHoldingAsync();
        var next = (await admin.PostAsync("/enterprises/GONE/what-if/2022Q4", new { }))["next_grade"]!;
        var amount = (decimal)next.List("remedies").Single(remedy => remedy.Text("remedy") == "new_equity").Number("amount");

        string[] raised = ["total_assets", "current_assets", "cash", "equity"];
        var changes = raised.ToDictionary(item => item, item => Insolvent[item] + amount);
        var tried = await admin.PostAsync("/enterprises/GONE/what-if/2022Q4", new { changes });
        Assert.Equal("F", next.Text("grade"));
        Assert.Equal(("G", "F"), (tried.Text("scores.rating.before.grade"), tried.Text("scores.rating.after.grade")));
    }

    private static async Task<string> BackupTextAsync(ApiClient admin)
    {
        var backup = (await admin.SendAsync("GET", "/backup")).Succeeded();
        using var text = new StreamReader(new GZipStream(new MemoryStream(backup.Bytes), CompressionMode.Decompress));
        return await text.ReadToEndAsync(TestContext.Current.CancellationToken);
    }

    private static async Task<string[]> CodesAsync(ApiClient client, string query) =>
        [.. (await client.ListAsync($"/portfolio?{query}")).Select(row => row.Text("enterprise.code"))];

    private async Task<ApiClient> NewHoldingAsync()
    {
        var admin = await shared.NewTenantAsync();
        var shell = Insolvent.ToDictionary(item => item.Key, item => 2 * item.Value).With(("revenue", 0));
        await admin.ImportAsync(
            Csv(("GIANT", "2024Q4", Giant), ("SHELL", "2024Q4", shell), ("SOUND", "2024Q4", Sound), ("GONE", "2022Q4", Insolvent)));
        await admin.PutAsync("/enterprises/EURO/statements/2024Q4?wait=true", new { months = 12, currency = "EUR", items = Insolvent });
        return admin;
    }
}
