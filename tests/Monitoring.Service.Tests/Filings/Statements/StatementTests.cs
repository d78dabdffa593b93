using System.Net;
using System.Text;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Statements;

public sealed class StatementTests(SharedService shared)
{
    private const string Path = "/enterprises/A/statements/2024Q4";

    [Fact]
    public async Task A_statement_is_accepted_then_unchanged_then_restated_then_withdrawn()
    {
        var admin = await shared.NewTenantAsync();
        var first = await admin.SubmitAsync("A", "2024Q4", Sound);
        var again = await admin.SubmitAsync("A", "2024Q4", Sound);
        Assert.Equal(("accepted", "unchanged"), (first.Text("outcome"), again.Text("outcome")));
        Assert.Equal(first.Text("recorded_at"), again.Text("recorded_at"));
        Assert.Equal(2.5, (await admin.AssessmentAsync("A", "2024Q4")).Number("ratios.current_ratio.value"));

        Assert.Equal("restated", (await admin.SubmitAsync("A", "2024Q4", Insolvent)).Text("outcome"));
        Assert.Equal("critical", (await admin.AssessmentAsync("A", "2024Q4")).Text("methods.bankruptcy_warning.grade"));

        Assert.Equal("withdrawn", (await admin.DeleteAsync($"{Path}?wait=true")).Text("outcome"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/enterprises/A/assessments/2024Q4"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("DELETE", Path));
        Assert.Empty(await admin.ListAsync("/cohorts"));
    }

    [Fact]
    public async Task A_restatement_that_drops_an_item_and_a_year_to_date_total_that_falls_are_flagged()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PutAsync("/enterprises/A/statements/2024Q3", new { months = 9, items = Sound.With(("revenue", 12_001)) });
        Assert.Equal("falling-total", (await admin.SubmitAsync("A", "2024Q4", Sound)).Text("problems.0.code"));
        var restated = await admin.SubmitAsync(
            "A", "2024Q4", Sound.With(("revenue", 12_001)).Where(item => item.Key != "cash").ToDictionary());
        var dropped = Assert.Single(restated.List("problems"));
        Assert.Equal(("items-dropped", "cash"), (dropped.Text("code"), dropped.Text("field")));
    }

    [Fact]
    public async Task The_unit_multiplies_amounts_but_not_headcount()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PutAsync($"{Path}?wait=true", new { months = 12, unit = 1000, items = Sound.With(("headcount", 40)) });
        var stored = await admin.GetAsync(Path);
        Assert.Equal((8_000_000, 40), (stored.Count("items.total_assets"), stored.Count("items.headcount")));
        Assert.Equal("First admin", stored.Text("by.name"));
    }

    [Fact]
    public async Task What_cannot_be_computed_has_a_reason_and_no_number()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);
        var assessment = await admin.AssessmentAsync("A", "2024Q4");
        Assert.Null(assessment.At("ratios.fixed_asset_turnover.value"));
        Assert.Contains("fixed_assets", assessment.Text("ratios.fixed_asset_turnover.reason"));
        Assert.Null(assessment.At("methods.life_cycle.score"));
        Assert.Equal("few-peers", assessment.Text("methods.life_cycle.reason_code"));
    }

    [Theory]
    [InlineData("""{"months":12}""", "items")]
    [InlineData("""{"months":5,"items":{}}""", "months")]
    [InlineData("""{"items":{"revenue":1}}""", "months")]
    [InlineData("""{"months":12,"unit":0,"items":{}}""", "unit")]
    [InlineData("""{"months":12,"items":{"revenu":1}}""", "revenu")]
    [InlineData("""{"months":12,"items":{"cash":"12"}}""", "cash")]
    [InlineData("""{"months":12,"items":{"cash":1e300}}""", "cash")]
    [InlineData("""{"months":12,"items":{"cash":1,"cash":2}}""", "items.cash")]
    [InlineData("""{"month":12,"items":{}}""", "month")]
    [InlineData("""{"months":12,"items":{"total_assets":10,"current_assets":5,"current_liabilities":1}}""", "equity")]
    [InlineData("""{"items":{"total_assets":10,"current_assets":5,"noncurrent_assets":9,"equity":9,"current_liabilities":1}}""", "noncurrent_assets")]
    public async Task A_bad_statement_is_refused_with_its_field_and_registers_nothing(string json, string field)
    {
        var admin = await shared.NewTenantAsync();
        (await admin.SendAsync("PUT", $"{Path}?wait=true", new StringContent(json, Encoding.UTF8, "application/json"))).IsInvalid(field);
        Assert.Empty(await admin.ListAsync("/enterprises"));
    }

    [Fact]
    public async Task A_period_that_has_not_ended_and_another_currency_are_refused()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2023Q4", Sound);
        (await admin.SendAsync("PUT", "/enterprises/A/statements/2999Q1", new { months = 12, items = Sound })).IsInvalid("period");
        (await admin.SendAsync("PUT", Path, new { months = 12, currency = "EUR", items = Sound })).IsInvalid("currency");
    }

    [Theory]
    [InlineData("ТОВ «Дніпро» №1")]
    [InlineData("12/345")]
    [InlineData("a'; drop table monitoring.members; --")]
    [InlineData("what? 100%")]
    public async Task A_code_is_only_text(string code)
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync(code, "2024Q4", Sound, sector: code);
        Assert.Equal(code, (await admin.AssessmentAsync(code, "2024Q4")).Text("enterprise"));
        Assert.Equal(code, Assert.Single(await admin.ListAsync($"/enterprises?search={Uri.EscapeDataString(code)}")).Text("code"));
    }

    [Fact]
    public async Task Concurrent_writes_to_one_enterprise_lose_nothing()
    {
        var admin = await shared.NewTenantAsync();
        var periods = Enumerable.Range(2010, 12).Select(year => $"{year}Q4").ToList();
        var receipts = await Task.WhenAll(periods.Concat(periods).Select(period => admin.SubmitAsync("A", period, Sound)));
        Assert.Equal(12, receipts.Count(receipt => receipt.Text("outcome") == "accepted"));
        Assert.Equal(12, receipts.Count(receipt => receipt.Text("outcome") == "unchanged"));
        Assert.Equal(periods, (await admin.ListAsync("/assessments")).Select(row => row.Text("period")));
    }
}
