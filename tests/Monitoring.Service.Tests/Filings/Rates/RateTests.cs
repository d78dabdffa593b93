using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Host.Assess;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Filings.Rates;

public sealed class RateTests(SharedService shared)
{
    /// <summary>For 2024Q4 the closing rate is 44, and the average 43.5.</summary>
    private const string Euros = "date,currency,rate\n2024-03-29,EUR,42\n2024-06-28,EUR,43\n2024-09-30,EUR,45\n2024-12-30,EUR,44\n";

    private const string Statements = """
        enterprise,period,months,sector,currency,total_assets,current_assets,equity,current_liabilities,revenue,net_profit
        HOME,2024Q4,12,10.71,UAH,9000,5000,4000,3000,20000,100
        LOCAL,2024Q4,12,47.11,UAH,900,500,400,300,2000,10
        ABROAD,2023Q4,12,10.71,EUR,900,500,400,300,900,10
        ABROAD,2024Q4,12,10.71,EUR,1000,500,400,300,1000,10
        """;

    private const string MoneyTable = "/assessments?format=csv&money=true";

    [Fact]
    public async Task Rates_bring_a_foreign_enterprise_into_totals_orders_and_filters_and_leave_its_scores_alone()
    {
        var admin = await TenantAsync();
        var scores = await admin.TextAsync("/assessments?format=csv&ratios=true");
        var before = await admin.GetAsync("/portfolio");
        Assert.Equal((5500, 1), (before.Number("money.all.exposure"), before.Count("money.all.left_out")));
        Assert.Equal(
            """[{"enterprise":"ABROAD","period":"2024Q4","missing_rate":"EUR"}]""",
            before.At("money.all.left_out_enterprises")!.ToJsonString());

        Assert.Equal((4, 0, 0, 0), Counts(await admin.PostAsync("/rates?wait=true", Euros)));

        var after = await admin.GetAsync("/portfolio?sort=revenue&min=revenue:43500&max=revenue:43500");
        Assert.Equal("ABROAD", Assert.Single(after.List("items")).Text("enterprise.code"));
        Assert.Equal((600 * 44, 0), (after.Number("money.all.exposure"), after.Count("money.all.left_out")));
        Assert.Equal("ABROAD", (await admin.ListAsync("/portfolio?sort=equity"))[0].Text("enterprise.code"));
        Assert.Equal(43.5, (await admin.AssessmentAsync("ABROAD", "2024Q4")).Number("risk.rates.average"));
        Assert.Equal(scores, await admin.TextAsync("/assessments?format=csv&ratios=true"));

        var quarters = Assert.Single((await admin.GetAsync("/rates")).List("currencies")).List("quarters");
        Assert.Equal((44, 43.5, 0), (quarters[0].Number("closing"), quarters[0].Number("average"), quarters[0].List("missing_for").Length));
        Assert.Equal(("2023Q4", "ABROAD"), (quarters[1].Text("period"), quarters[1].Text("missing_for.0")));
    }

    [Fact]
    public async Task A_day_is_replaced_typed_and_removed_and_the_past_a_restored_copy_and_the_command_line_agree()
    {
        var admin = await TenantAsync();
        await admin.PostAsync("/rates?wait=true", Euros);
        var then = Uri.EscapeDataString((await admin.ListAsync("/rate-changes"))[0].Text("recorded_at"));
        var moneyThen = await admin.TextAsync(MoneyTable);
        Assert.Equal(moneyThen, await AssessOfflineAsync());

        var again = await admin.PostAsync("/rates", Euros.Replace(",44", ",48", StringComparison.Ordinal) + "2024-12-31,EUR,0");
        Assert.Equal((0, 1, 3, 1), Counts(again));
        Assert.Equal((1, 0, 0, 0), Counts(await admin.PutAsync("/rates/eur/days/2024-12-31", new { rate = 50 })));
        Assert.Equal(50, (await admin.GetAsync("/rates/EUR/2024Q4")).Number("closing"));
        await admin.DeleteAsync("/rates/EUR/days/2024-03-01?to=2024-06-30&wait=true");

        Assert.Null((await admin.GetAsync("/rates/EUR/2024Q4"))["average"]);
        Assert.Equal([50, 48], (await admin.ListAsync("/rates/EUR/days?period=2024Q4")).Select(day => day.Number("rate")));
        Assert.Equal(44, (await admin.GetAsync($"/rates/EUR/2024Q4?as_of={then}")).Number("closing"));
        Assert.Equal(moneyThen, await admin.TextAsync($"{MoneyTable}&as_of={then}"));
        Assert.Equal(await admin.TextAsync(MoneyTable), await admin.TextAsync($"{MoneyTable}&as_of=2999-01-01"));
        Assert.NotEqual(moneyThen, await admin.TextAsync(MoneyTable));

        var firstPage = await admin.GetAsync("/rate-changes?limit=3");
        var changes = firstPage.List("items").Concat(await admin.ListAsync($"/rate-changes?cursor={firstPage.Text("next")}"));
        Assert.Equal([2, 1, 1, 4], changes.Select(change => change.Count("count")));

        var copy = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        foreach (var view in new[] { MoneyTable, $"{MoneyTable}&as_of={then}", "/rates", "/rate-changes" })
            Assert.Equal(await admin.TextAsync(view), await copy.TextAsync(view));
    }

    [Fact]
    public async Task A_rate_rewrites_only_the_enterprises_whose_quarters_it_moves_and_is_no_change_of_policy()
    {
        var admin = await TenantAsync();
        Task<List<string>> LastRewrittenAsync() => new PlainSql(admin.Service.Database).ListAsync($"""
            select code from monitoring.enterprises join monitoring.scored_tenants using (tenant_id)
            where tenant = '{admin.Tenant}' and changed_at = last_sequence
            """);

        await admin.PostAsync("/rates?wait=true", Euros);
        Assert.Equal(["ABROAD"], await LastRewrittenAsync());

        await admin.PutAsync("/rates/EUR/days/2025-03-31?wait=true", new { rate = 45 });
        Assert.Empty(await LastRewrittenAsync());
        Assert.Equal(0, (await admin.AssessmentAsync("ABROAD", "2024Q4")).Count("policy_version"));
    }

    [Fact]
    public async Task An_alert_that_a_rate_raises_or_ends_gives_that_cause_and_a_missing_rate_ends_nothing()
    {
        var admin = await TenantAsync();
        await admin.KeepRulesAsync();
        await admin.PostAsync("/rules", new { id = "money", condition = new { kind = "amount", amount = "liabilities", above = 25_000 } });
        Assert.Empty(await admin.ScanAsync());

        await admin.PostAsync("/rates", Euros);
        var raised = Assert.Single(await admin.ScanAsync());
        Assert.Equal(("rates", 26_400), (raised.Text("cause"), raised.Number("evidence.value")));
        Assert.EndsWith("The cause is a change of the exchange rate.", raised.Text("message"), StringComparison.Ordinal);

        await admin.PutAsync("/rates/EUR/days/2024-12-30", new { rate = 43 });
        Assert.Equal(25_800, Assert.Single(await admin.ScanAsync()).Number("latest.value"));
        await admin.DeleteAsync("/rates/EUR/days/2024-12-30");
        Assert.Single(await admin.ScanAsync());

        await admin.PutAsync("/rates/EUR/days/2024-12-31", new { rate = 30 });
        Assert.Empty(await admin.ScanAsync());
        Assert.Equal("rates", (await admin.AlertAsync(raised)).Text("resolution.cause"));
    }

    [Fact]
    public async Task Bad_rates_are_refused_with_their_cause_and_another_tenant_sees_none()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PostAsync("/rates", Euros);

        (await admin.SendAsync("PUT", "/rates/EUR/days/2024-12-30", new { rate = -1 })).IsInvalid("rate");
        (await admin.SendAsync("PUT", "/rates/UAH/days/2024-12-30", new { rate = 2 })).IsInvalid("currency");
        (await admin.SendAsync("PUT", "/rates/EUR/days/2999-12-30", new { rate = 44 })).IsInvalid("date");
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("DELETE", "/rates/EUR/days/2024-12-29"));
        Assert.Equal(HttpStatusCode.BadRequest, await admin.StatusAsync("GET", "/rates/EURO/2024Q4"));
        var ecb = await admin.SendAsync("POST", "/rates", "Date,USD,JPY,\n2024-12-30,1.04,164.57,\n");
        ecb.IsInvalid("file");
        Assert.Contains("it has none for UAH", ecb.Text, StringComparison.Ordinal);
        Assert.Single(await admin.ListAsync("/rate-changes"));

        var slip = await admin.PutAsync("/rates/EUR/days/2024-12-31", new { rate = 4400 });
        Assert.Equal("rate-jump", slip.Text("problems.0.code"));
        Assert.Null((await (await shared.NewTenantAsync()).GetAsync("/rates/EUR/2024Q4"))["closing"]);
    }

    private static (int Accepted, int Restated, int Unchanged, int Refused) Counts(JsonNode answer) =>
        (answer.Count("accepted"), answer.Count("restated"), answer.Count("unchanged"), answer.Count("refused"));

    private static async Task<string> AssessOfflineAsync()
    {
        using var folder = new ScratchFolder();
        await File.WriteAllTextAsync(folder["statements.csv"], Statements);
        await File.WriteAllTextAsync(folder["rates.csv"], Euros + "2024-12-31,EUR,0");
        string[] arguments = ["assess", folder["statements.csv"], "--rates", folder["rates.csv"], "--money", "--format", "csv"];

        var inEuros = await Run.OfAsync([.. arguments, "--home-currency", "eur"]);
        Assert.NotEqual(0, inEuros.Code);
        Assert.Contains("Each rate must be EUR for one unit.", inEuros.Error, StringComparison.Ordinal);

        var run = await Run.OfAsync(arguments);
        Assert.Contains("There is no closing rate of EUR in UAH for 2023Q4.", run.Error, StringComparison.Ordinal);
        Assert.Equal(Monitoring.Host.ExitCode.SomeRefused, run.Code);
        return run.Output;
    }

    private async Task<ApiClient> TenantAsync()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Statements);
        return admin;
    }
}
