using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Ratios;

public sealed class RatioTests
{
    [Theory]
    [InlineData("pretax_return_on_assets", 200, 1000)]
    [InlineData("return_on_equity", 165, 550)]
    [InlineData("return_on_production_assets", 200, 500)]
    [InlineData("gross_margin", 500, 2000)]
    [InlineData("core_margin", 240, 2000)]
    [InlineData("operating_margin", 220, 2000)]
    [InlineData("investing_return", 15, 1000)]
    [InlineData("financing_return", -35, 1000)]
    [InlineData("asset_turnover", 2000, 1000)]
    [InlineData("fixed_asset_turnover", 2000, 300)]
    [InlineData("current_asset_turnover", 2000, 600)]
    [InlineData("inventory_turnover", 1500, 200)]
    [InlineData("inventory_days", 73000, 1500)]
    [InlineData("receivables_turnover", 2000, 250)]
    [InlineData("trade_receivables_turnover", 2000, 160)]
    [InlineData("receivable_days", 91250, 2000)]
    [InlineData("liabilities_turnover", 2000, 450)]
    [InlineData("payables_turnover", 2000, 200)]
    [InlineData("trade_payables_turnover", 1500, 120)]
    [InlineData("payable_days", 73000, 2000)]
    [InlineData("cash_turnover", 2000, 70)]
    [InlineData("equity_turnover", 2000, 550)]
    [InlineData("general_liquidity", 306, 282)]
    [InlineData("absolute_liquidity", 100, 300)]
    [InlineData("current_ratio", 600, 300)]
    [InlineData("quick_ratio", 400, 300)]
    [InlineData("hard_to_liquid_assets", 380, 350)]
    [InlineData("autonomy", 550, 1000)]
    [InlineData("dependence", 450, 1000)]
    [InlineData("leverage", 450, 550)]
    [InlineData("share_capital_share", 100, 1000)]
    [InlineData("long_term_leverage", 150, 550)]
    [InlineData("manoeuvrability", 150, 550)]
    [InlineData("own_funds_to_inventories", 150, 200)]
    [InlineData("working_capital_to_inventories", 300, 200)]
    [InlineData("fixed_asset_fitness", 300, 500)]
    [InlineData("production_assets_share", 500, 1000)]
    [InlineData("return_on_assets", 165, 1000)]
    [InlineData("net_margin", 165, 2000)]
    [InlineData("cash_ratio", 70, 300)]
    [InlineData("own_funds_provision", 150, 600)]
    [InlineData("long_term_funding", 700, 1000)]
    [InlineData("equity_to_liabilities", 550, 450)]
    [InlineData("liquid_share", 100, 600)]
    [InlineData("receivables_quality", 200, 250)]
    [InlineData("working_capital_share", 300, 600)]
    [InlineData("revenue_per_head", 2000, 40)]
    [InlineData("heads_per_current_assets", 40, 600)]
    [InlineData("labour_intensity", 80000, 1350000)]
    public void Each_ratio_follows_its_formula(string id, double numerator, double denominator) =>
        Assert.Equal(numerator / denominator, Latest(At("2024Q4", Full))[Ratio.Find(id)!], 12);

    [Theory]
    [InlineData("return_on_equity", "equity=-10 net_profit=-5/12", ValueState.UnboundedLow)]
    [InlineData("return_on_equity", "equity=0 net_profit=-5/12", ValueState.UnboundedLow)]
    [InlineData("return_on_equity", "equity=-10 net_profit=0/12", ValueState.Unknown)]
    [InlineData("return_on_equity", "equity=-10 net_profit=5/12", ValueState.Unknown)]
    [InlineData("current_ratio", "current_liabilities=0", ValueState.UnboundedHigh)]
    [InlineData("current_ratio", "current_liabilities=0.0000000004", ValueState.UnboundedHigh)]
    [InlineData("current_ratio", "current_liabilities=0 current_assets=0", ValueState.Unknown)]
    [InlineData("leverage", "equity=-10", ValueState.UnboundedHigh)]
    [InlineData("manoeuvrability", "equity=0", ValueState.UnboundedLow)]
    [InlineData("equity_turnover", "equity=-10", ValueState.Unknown)]
    [InlineData("inventory_turnover", "inventories=0", ValueState.Unknown)]
    public void A_denominator_of_zero_or_less_gives_no_number(string id, string change, ValueState expected)
    {
        var ratio = Assess($"{Full} {change}").Ratios[id];

        Assert.Equal((null, expected, "not-positive"), (ratio.Value, ratio.State, ratio.ReasonCode));
    }

    [Theory]
    [InlineData(Degenerate.Loss, "return_on_equity return_on_production_assets gross_margin core_margin operating_margin net_margin "
        + "own_funds_provision working_capital_share ebitda_margin")]
    [InlineData(Degenerate.Cover, "general_liquidity absolute_liquidity current_ratio quick_ratio hard_to_liquid_assets cash_ratio "
        + "equity_to_liabilities net_debt_to_ebitda debt_to_equity interest_cover debt_service_cover")]
    [InlineData(Degenerate.High, "leverage long_term_leverage equity_multiplier")]
    [InlineData(Degenerate.Low, "manoeuvrability")]
    public void Only_these_ratios_can_be_unbounded(Degenerate rule, string ids) =>
        Assert.Equal(ids.Split(' ').Order(), Ratio.All.Where(ratio => ratio.Degenerate == rule).Select(ratio => ratio.Id).Order());

    [Fact]
    public void Ten_ratios_are_better_when_lower() => Assert.Equal(
        ["2.5", "2.8", "2.12", "3.5", "4.2", "4.3", "4.5", "net_debt_to_ebitda", "debt_to_equity", "equity_multiplier"],
        Ratio.All.Where(ratio => ratio.LowerIsBetter).Select(ratio => ratio.Number ?? ratio.Id));

    [Fact]
    public void A_missing_item_is_named() => Assert.Equal("Not given: inventories.", Assess(Bare).Ratios["quick_ratio"].Reason);

    [Fact]
    public void Three_ratios_are_unknown_in_another_currency() => Assert.Equal(
        ["revenue_per_head", "heads_per_current_assets", "labour_intensity"],
        Assess(At("2024Q4", Full) with { Currency = "EUR" }).Ratios.Where(ratio => ratio.Value.ReasonCode == "other-currency")
            .Select(ratio => ratio.Key));
}
