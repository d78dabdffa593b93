using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Ratios;

public sealed class DupontSplitTests
{
    [Fact]
    public void The_factors_multiply_to_the_return_and_their_effects_add_up_to_its_change()
    {
        var assessment = Assess(At("2023Q4", $"{Full} total_assets=900 equity=400 net_profit=-30/12"), At("2024Q4", Full));
        var split = assessment.Dupont!;

        Assert.Equal([0.0825, 2, 1000.0 / 550], split.Factors.Select(factor => factor.Value));
        Assert.Equal(assessment.Ratios["return_on_equity"].Value!.Value, split.ReturnOnEquity!.Value, 12);
        Assert.Equal(0.3 + 0.075, split.Factors.Sum(factor => factor.Effect)!.Value, 12);
    }

    [Fact]
    public void A_factor_that_did_not_move_has_no_effect_and_without_a_year_before_none_is_known()
    {
        var split = Assess(At("2023Q4", $"{Full} net_profit=110/12"), At("2024Q4", Full)).Dupont!;

        Assert.Equal([0.1, 0, 0], split.Factors.Select(factor => factor.Effect!.Value.Rounded()));
        Assert.All(Assess(Full).Dupont!.Factors, factor => Assert.Null(factor.Effect));
    }

    [Theory]
    [InlineData("equity=-5", "equity is 0 or less.")]
    [InlineData("revenue=0/12", "revenue is 0 or less.")]
    public void There_is_no_split_if_a_factor_is_not_a_number(string change, string reason)
    {
        var split = Assess($"{Full} {change}").Dupont!;

        Assert.Equal((null, reason), (split.ReturnOnEquity, split.Reason));
    }
}
