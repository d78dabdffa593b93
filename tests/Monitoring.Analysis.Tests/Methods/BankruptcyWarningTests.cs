using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Methods;

public sealed class BankruptcyWarningTests
{
    private const string Id = "bankruptcy_warning";
    private static readonly string Indirect = Without(Full, "cash_inflows", "cash_outflows");
    private static readonly string NoCashFlow = Without(Indirect, "operating_cash_flow");

    [Fact]
    public void The_score_is_the_mean_of_the_known_groups()
    {
        var result = Of(At("2023Q4", Full), At("2024Q4", Full));

        Assert.Equal([1, 0.9583, 0.9, 0.9, 0.85], result.Groups.Select(group => Math.Round(group.Index!.Value, 4)));
        Assert.Equal((1 + (2.875 / 3) + 0.9 + 0.9 + 0.85) / 5, result.Score!.Value, 12);
        Assert.Equal(("stable", 14 / 15.0, "normalise"), (result.Grade, result.Coverage, result.Advice.Single().Code));
        Assert.Equal(["assumed-rates", "near-absolute"], result.Notes);
    }

    [Theory]
    [InlineData("current_ratio", "current_assets=450", 1)]
    [InlineData("current_ratio", "current_assets=225", 0.5)]
    [InlineData("current_ratio", "current_liabilities=0", 1)]
    [InlineData("absolute_liquidity", "cash=0", 0.5)]
    [InlineData("quick_ratio", "inventories=510", 0.5)]
    [InlineData("autonomy", "equity=250", 0.5)]
    [InlineData("autonomy", "equity=-1", 0)]
    [InlineData("long_term_funding", "equity=250", 0.5)]
    public void Five_ratios_count_in_proportion_to_their_norms(string part, string change, double points) =>
        Assert.Equal(points, Of(At("2024Q4", $"{Full} {change}")).Part(part).Points!.Value, 12);

    [Fact]
    public void It_needs_three_groups()
    {
        Assert.Equal("It needs 3 known groups, and has 2.", Of(At("2024Q4", Bare)).Reason);
        Assert.NotNull(Of(At("2024Q4", $"{Bare} net_profit=1/12")).Score);
    }

    [Fact]
    public void Without_gross_flows_they_are_estimated_and_compared_only_with_their_like()
    {
        var mixed = Of(At("2023Q4", Full), At("2024Q4", Indirect));

        Assert.Contains("estimated", mixed.Notes);
        Assert.Equal((2000 / 1820.0, null), (mixed.Part("inflows_to_outflows").Value, mixed.Part("inflow_growth").Value));
        Assert.Equal(1, Of(At("2023Q4", Indirect), At("2024Q4", Indirect)).Part("inflow_growth").Value);
    }

    [Theory]
    [InlineData("2024Q1", true)]
    [InlineData("2024Q3", true)]
    [InlineData("2024Q4", false)]
    public void Cash_flow_is_carried_for_three_quarters(string period, bool carried)
    {
        var result = Of(At("2023Q4", Full), At(period, NoCashFlow));

        Assert.Equal((carried, carried ? 0.9 : null), (result.Notes.Contains("carried"), result.Groups[2].Index));
    }

    [Theory]
    [InlineData(9, null)]
    [InlineData(10, 0.055)]
    public void The_industry_margin_is_the_median_of_ten_or_more(int count, double? median)
    {
        var part =
            Assess(Peers(Enumerable.Range(1, count), n => $"{Full} operating_profit={20 * n}/12")).Methods[Id].Part("operating_margin");

        Assert.Equal(median, part.Points is null ? null : part.Basis["industry_margin"].Rounded());
    }

    [Fact]
    public void Policy_gives_the_industry_margin_and_the_rates()
    {
        var policy = new Policy
        {
            Rates = new Dictionary<int, YearRates> { [2024] = new(0.4, 0.25) },
            BankruptcyWarning = new() { SectorMargins = [new("10", 2024, 0.1), new("10", 2023, 0.01), new("C", 2024, 0.5)] },
        };
        var result = Assess([Firm("E", At("2024Q4", Full) with { Sector = "10.51" })], policy).Methods[Id];

        Assert.Equal((0.6, 0.8), (result.Part("operating_margin").Points, result.Part("return_on_equity").Points));
        Assert.DoesNotContain("assumed-rates", result.Notes);
    }

    private static MethodResult Of(params Statement[] statements) => Assess(statements).Methods[Id];
}
