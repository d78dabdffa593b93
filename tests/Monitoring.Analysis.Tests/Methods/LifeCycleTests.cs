using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Methods;

public sealed class LifeCycleTests
{
    [Theory]
    [InlineData(new double[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 100 }, Trim.Ends, 2, 9)]
    [InlineData(new double[] { 1, 2, 3, 4, 5, 6, 7, 8, 90, 100 }, Trim.Ends, 2, 8)]
    [InlineData(new double[] { 1, 2, 3, 4, 5, 6, 7, 8, 90, 100 }, Trim.Median, 1, 8)]
    [InlineData(new double[] { 1, 2, 3, 4, 5 }, Trim.Median, 1, 4)]
    [InlineData(new double[] { 0, 0, 0, 0, 5 }, Trim.Ends, 0, 5)]
    [InlineData(new double[] { 0, 0, 0, 0, 0, 5 }, Trim.Ends, double.NaN, double.NaN)]
    public void The_range_is_what_trimming_and_two_sigmas_leave(double[] values, Trim trim, double lo, double hi) =>
        Assert.Equal(new LifeCycleRange(lo, hi), LifeCycleRange.Of(Sample.Of(values, value => value), trim));

    [Theory]
    [InlineData(1, false, double.NaN, 0.25)]
    [InlineData(1, true, double.NaN, 0.75)]
    [InlineData(5, false, double.NaN, 1)]
    [InlineData(double.PositiveInfinity, true, double.NaN, 0)]
    [InlineData(1, false, 1, 1)]
    [InlineData(2.5, false, 1, 0.5)]
    [InlineData(0, false, 1, 2 / 3.0)]
    [InlineData(-0.001, false, 1, 0)]
    [InlineData(4, false, 9, 1)]
    [InlineData(4.001, false, 9, 0)]
    public void An_index_is_the_place_in_the_range(double x, bool lowerIsBetter, double optimum, double expected) =>
        Assert.Equal(expected, new LifeCycleRange(0, 4).IndexOf(x, lowerIsBetter, optimum), 12);

    // Of thirteen, the fourth and the tenth stand on the quartiles.
    [Theory]
    [InlineData(3, "decline", "bottom")]
    [InlineData(4, "intermediate", "middle")]
    [InlineData(10, "intermediate", "middle")]
    [InlineData(11, "maturity", "top")]
    public void The_stage_follows_the_cohorts_quartiles(int rank, string stage, string place)
    {
        var result = Assess(Cohort(), which: rank - 1).Methods["life_cycle"];

        Assert.Equal((stage, place), (result.Grade, result.Groups[0].Place));
        Assert.Equal(stage == "decline", result.Notes.Contains("growth-unknown"));
        Assert.Equal(Math.Pow(result.Groups.Aggregate(1.0, (product, group) =>
            product * (1 + group.Index!.Value)), 0.25) - 1, result.Score!.Value, 12);
    }

    [Theory]
    [InlineData(2000, "decline")]
    [InlineData(1999, "early")]
    public void A_weak_enterprise_is_early_if_its_revenue_outgrows_inflation(int revenueBefore, string stage)
    {
        var cohort = Cohort();
        cohort[0] = cohort[0] with { Ledger = cohort[0].Ledger.With(At("2023Q4", $"{Full} revenue={revenueBefore}/12")) };

        Assert.Equal(stage, Assess(cohort).Methods["life_cycle"].Grade);
    }

    [Fact]
    public void Policy_can_choose_the_papers_bounds()
    {
        var basis = Assess(Cohort(), new() { LifeCycle = new() { StageBounds = StageBounds.Paper } }).Methods["life_cycle"].Basis;

        Assert.Equal((0.42, 0.60), (basis["lower_bound"], basis["upper_bound"]));
    }

    private static Enterprise[] Cohort() =>
        Peers(Enumerable.Range(1, 13), n => $"{Full} revenue={2000 + (100 * n)}/12 cash={70 + n} share_capital={n}");
}
