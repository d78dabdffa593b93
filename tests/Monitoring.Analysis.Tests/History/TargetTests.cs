using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using Monitoring.Analysis.WhatIf;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.History;

public sealed class TargetTests
{
    [Theory]
    [InlineData(0.06)]
    [InlineData(-0.02)]
    public void Each_bound_is_exactly_where_the_scale_gives_full_points(double margin)
    {
        var rates = new YearRates(0.3, 0.15);
        var policy = new Policy
        {
            Rates = new Dictionary<int, YearRates> { [2024] = rates },
            BankruptcyWarning = new() { SectorMargins = [new("10", 2024, margin)] },
        };
        const string Weak = $"{Full} total_assets=2000 noncurrent_assets=1400 current_liabilities=1200 equity=650 revenue=900/12 "
            + "operating_profit=10/12 net_profit=5/12 cash_inflows=1000/12";
        var assessment = Assess([Firm("A", At("2023Q4", Full), At("2024Q4", Weak)) with { Sector = "10" }], policy);
        var (result, targets) = (assessment.Methods[Target.Method], Target.For(assessment));

        Assert.Equal(15, targets.Count);
        Assert.Equal(1 - result.Score!.Value, targets.Sum(target => target.Gain), 12);
        Assert.Equal(targets.Max(target => target.Gain), targets[0].Gain, 9);
        Assert.Equal(2, targets.Single(target => target.Id == "asset_turnover_growth").RatioBound);
        foreach (var target in targets)
        {
            var (bound, scale) = (target.Bound!.Value, ScaleOf(result.Part(target.Id), margin, rates));
            Assert.Equal(
                (target.Id, false, !target.MustExceed, true),
                (target.Id, scale(bound - 1e-6) == 1, scale(bound) == 1, scale(bound + 1e-6) == 1));
        }
    }

    [Fact]
    public void Indicators_with_full_points_or_no_value_are_not_listed() =>
        Assert.Equal(
            ["inflows_to_outflows", "long_term_funding", "net_margin"], Target.For(Assess(Full)).Select(target => target.Id).Order());

    [Fact]
    public void With_no_score_there_is_nothing_to_gain() => Assert.Empty(Target.For(Assess(Bare)));

    private static Func<double, double> ScaleOf(Part part, double margin, YearRates rates) => part.Id switch
    {
        "own_funds_provision" => KemarskaScales.OwnFunds,
        "inflows_to_outflows" => KemarskaScales.CashCover,
        "payables_turnover_growth" => KemarskaScales.PayablesGrowth,
        "operating_margin" => value => KemarskaScales.OperatingMargin(value, margin),
        "return_on_equity" => value => KemarskaScales.ReturnOnEquity(value, rates),
        "net_margin" => KemarskaScales.NetMargin,
        _ when part.Id.EndsWith("growth", StringComparison.Ordinal) => KemarskaScales.Growth,
        _ => value => Math.Min(1, value / part.Basis["norm"]),
    };
}
