using System.Net;
using System.Text;
using Monitoring.Service.Tests.Support;
using Monitoring.Service.Tests.Tuning.Fitting;

namespace Monitoring.Service.Tests.Filings.Outcomes;

public sealed class OutcomeTests(SharedService shared)
{
    [Fact]
    public async Task A_failure_is_recorded_corrected_and_retracted()
    {
        var admin = await TenantAsync("A", "B");

        var first = await admin.PutAsync("/enterprises/A/outcome", new { failed_on = "2025-03-01", comment = "Court ruling" });
        var again = await admin.PutAsync("/enterprises/A/outcome", new { failed_on = "2025-03-01", comment = "Court ruling" });
        await admin.PutAsync("/enterprises/A/outcome?wait=true", new { failed_on = "2025-04-01" });

        Assert.Equal(first.Text("recorded_at"), again.Text("recorded_at"));
        Assert.Equal("2025-04-01", (await admin.ListAsync("/outcomes")).Single().Text("failed_on"));
        Assert.Equal("2025-04-01", (await admin.GetAsync("/enterprises/A")).Text("failed_on"));

        await admin.DeleteAsync("/enterprises/A/outcome?wait=true");

        Assert.Empty(await admin.ListAsync("/outcomes"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/enterprises/A/outcome"));
    }

    [Fact]
    public async Task A_failure_needs_a_past_date_and_an_enterprise_and_is_shown_only_to_those_who_may_see_it()
    {
        var (admin, stranger) = (await TenantAsync("A", "B"), await TenantAsync("A"));
        await admin.PutAsync("/enterprises/A/outcome?wait=true", new { failed_on = "2025-03-01" });

        (await admin.SendAsync("PUT", "/enterprises/B/outcome", new { failed_on = "2999-01-01" })).IsInvalid("failed_on");
        (await admin.SendAsync("PUT", "/enterprises/B/outcome", new { comment = "When?" })).IsInvalid("failed_on");
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("PUT", "/enterprises/C/outcome", new { failed_on = "2025-03-01" }));
        foreach (var other in new[] { stranger, await admin.AsAsync("submitter", "B") })
        {
            Assert.Empty(await other.ListAsync("/outcomes"));
            Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync("GET", "/enterprises/A/outcome"));
        }
    }

    [Fact]
    public async Task A_table_is_read_as_an_accountant_saves_it_and_a_bad_row_costs_no_other()
    {
        var admin = await TenantAsync("00000001", "00000002", "00000003", "00000004");
        await admin.PutAsync("/enterprises/00000002/outcome", new { failed_on = "2025-01-01" });
        var table = Encoding.Unicode.GetPreamble().Concat(Encoding.Unicode.GetBytes(
            "Банкрутства\n\nДата банкрутства;ЄДРПОУ\n05.03.2025;1\n1 лютого 2025 р.;2\n"
            + "01.06.2025;1\n03/04/2025;3\n;4\n2999-01-01;4\n2025-01-01;9\n")).ToArray();

        var (first, second) = (await admin.PostAsync("/outcomes?wait=true", table), await admin.PostAsync("/outcomes", table));

        Assert.Equal((1, 1, 0, 3), (first.Count("recorded"), first.Count("corrected"), first.Count("unchanged"), first.Count("refused")));
        Assert.Equal(
            [("bad-date", 7), ("future-date", 9), ("no-date", null), ("two-dates", 6), ("unknown-enterprise", 10)],
            first.List("problems").Select(problem => (problem.Text("code"), (int?)problem["row"])).Order());
        Assert.Equal(["2025-03-05", "2025-02-01"], (await admin.ListAsync("/outcomes")).Select(outcome => outcome.Text("failed_on")));
        Assert.Equal((0, 2), (second.Count("recorded"), second.Count("unchanged")));
        (await admin.SendAsync("POST", "/outcomes", "a,b\n1,2")).IsInvalid("file");
    }

    [Fact]
    public async Task The_backtest_measures_every_method_and_rule_and_counts_closed_enterprises()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(
            ("A", "2024Q4", Fixtures.Insolvent), ("B", "2024Q4", Fixtures.Insolvent), ("C", "2024Q4", Fixtures.Sound),
            ("D", "2024Q4", Fixtures.Sound)));
        Assert.Null((await admin.GetAsync("/backtest")).At("methods.bankruptcy_warning.auc"));
        await admin.PatchAsync("/enterprises/A", new { closed = true });
        await admin.PostAsync("/outcomes?wait=true", Failing.Table(["A"]));

        var backtest = await admin.GetAsync("/backtest");

        var warning = backtest.At("methods.bankruptcy_warning")!;
        Assert.Equal((1, 1 / 3.0, 2), (warning.Number("hit_rate"), warning.Number("false_alarm_rate"), warning.Number(
            "median_quarters_of_warning")));
        Assert.Equal(5 / 6.0, warning.Number("auc"), 12);
        Assert.Equal(
            (1, 1 / 3.0), (backtest.Number("rules.critical-state.hit_rate"), backtest.Number("rules.critical-state.false_alarm_rate")));
        Assert.NotEmpty(backtest.Text("untested_rules.overdue"));
        Assert.Equal(3, warning.List("roc").Length);
        Assert.Equal(1, (await admin.GetAsync("/backtest?horizon_months=3")).Count("observations.failures_too_late"));
        (await admin.SendAsync("GET", "/backtest?horizon_months=0")).IsInvalid("horizon_months");
    }

    private async Task<ApiClient> TenantAsync(params string[] codes)
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(codes.Select(code => (code, "2024Q4", Fixtures.Sound))));
        return admin;
    }
}
