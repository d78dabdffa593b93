using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Statements;

public sealed class AdmissionTests
{
    private static readonly DateOnly Today = new(2025, 1, 1);
    private static readonly Statement Stored = At("2024Q4", Full) with { Name = "Mill", Sector = "10.61" };

    [Theory]
    [InlineData("total_assets")]
    [InlineData("current_assets")]
    [InlineData("equity")]
    [InlineData("current_liabilities")]
    public void A_required_item_must_be_given(string item) =>
        Assert.Equal((Outcome.Refused, $"missing-item {item}"), Told(At("2024Q4", Without(Full, item))));

    [Theory]
    [InlineData("total_assets=0", "not-positive total_assets")]
    [InlineData("current_assets=-1", "negative-total current_assets")]
    [InlineData("current_liabilities=-1", "negative-total current_liabilities")]
    [InlineData("noncurrent_assets=405", "")]
    [InlineData("noncurrent_assets=405.01", "unbalanced noncurrent_assets")]
    [InlineData("noncurrent_liabilities=145", "")]
    [InlineData("noncurrent_liabilities=144.99", "unbalanced noncurrent_liabilities")]
    [InlineData("equity=705", "")]
    [InlineData("equity=705.01", "unbalanced noncurrent_liabilities")]
    [InlineData("current_assets=1005.01", "unbalanced noncurrent_assets")]
    [InlineData("equity=-500 current_assets=0 current_liabilities=0", "")]
    public void An_impossible_balance_is_refused(string change, string finding) =>
        Assert.Equal((finding == "" ? Outcome.Accepted : Outcome.Refused, finding), Told(At("2024Q4", $"{Bare} {change}")));

    [Theory]
    [InlineData("cash=-1", "negative-item cash")]
    [InlineData("revenue=-1/12", "negative-item revenue")]
    [InlineData("inventories=400 receivables=200", "")]
    [InlineData("inventories=400 receivables=201", "parts-above-total current_assets")]
    [InlineData("fixed_assets=401", "parts-above-total noncurrent_assets")]
    [InlineData("retained_earnings=-1 net_profit=-1/12", "")]
    public void An_odd_detail_is_only_flagged(string change, string finding) =>
        Assert.Equal((Outcome.Accepted, finding), Told(At("2024Q4", $"{Bare} {change}")));

    [Theory]
    [InlineData(10, "unit-slip total_assets")]
    [InlineData(11, "")]
    [InlineData(99_999, "")]
    [InlineData(100_000, "unit-slip total_assets")]
    public void A_hundredfold_change_is_a_likely_slip_of_unit(int before, string finding) =>
        Assert.Equal((Outcome.Accepted, finding), Told(At("2024Q4", Bare), At("2024Q3", $"{Bare} total_assets={before}")));

    [Fact]
    public void The_period_must_have_ended() => Assert.Equal((Outcome.Refused, "period-not-ended period"), Told(At("2025Q1", Bare)));

    [Theory]
    [InlineData("EUR", "other-currency currency")]
    [InlineData("грн", "bad-currency currency")]
    public void The_currency_must_be_the_enterprises(string currency, string finding) =>
        Assert.Equal((Outcome.Refused, finding), Told(At("2024Q3", Bare) with { Currency = currency }, Stored));

    [Theory]
    [InlineData("", "no-enterprise")]
    [InlineData("..", "bad-enterprise")]
    [InlineData("a\nb", "bad-enterprise")]
    public void The_enterprise_needs_a_usable_code(string code, string finding) =>
        Assert.Equal(finding, Decide(new(code, Stored)).Findings.Single().Code);

    [Fact]
    public void The_same_figures_change_nothing_however_they_are_written()
    {
        var decision = Decide(new("E", At("2024Q4", $"{Full} cash=70.00 cost_of_sales=-1500/12") with { Currency = null }), Stored);

        Assert.Equal((Outcome.Unchanged, null), (decision.Outcome, decision.Statement));
    }

    [Fact]
    public void The_same_figures_can_bring_a_new_name()
    {
        var decision = Decide(new("E", Stored with { Name = " New mill " }), Stored);

        Assert.Equal((Outcome.Unchanged, "New mill"), (decision.Outcome, decision.Statement?.Name));
    }

    [Theory]
    [InlineData("cash=71")]
    [InlineData("revenue=2000/9")]
    public void Other_figures_restate_and_keep_the_labels(string change)
    {
        var decision = Decide(new("E", At("2024Q4", $"{Full} {change}")), Stored);

        Assert.Equal((Outcome.Restated, "10.61"), (decision.Outcome, decision.Statement?.Sector));
        Assert.Equal(Amounts.Parse($"{Full} {change}"), decision.Statement?.Amounts);
    }

    [Fact]
    public void A_later_form_replaces_only_its_own_items_and_needs_the_balance()
    {
        var form = new Filing("E", At("2024Q4", "operating_cash_flow=5/12"))
        {
            Covers = new HashSet<Item> { Item.OperatingCashFlow, Item.CashInflows },
        };

        Assert.Equal(Amounts.Parse($"{Without(Full, "cash_inflows")} operating_cash_flow=5/12"), Decide(form, Stored).Statement?.Amounts);
        Assert.Equal("no-balance", Decide(form).Findings.Single().Code);
    }

    private static Decision Decide(Filing filing, params Statement[] stored) =>
        Admission.Decide(filing, Ledger.Of(stored), Currency, Today);

    private static (Outcome, string) Told(Statement statement, params Statement[] stored)
    {
        var decision = Decide(new("E", statement), stored);
        return (decision.Outcome, string.Join(", ", decision.Findings.Select(finding => $"{finding.Code} {finding.Field}")));
    }
}
