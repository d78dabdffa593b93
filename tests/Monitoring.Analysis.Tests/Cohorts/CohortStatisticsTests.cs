using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Cohorts;

public sealed class CohortStatisticsTests
{
    [Theory]
    [InlineData(10, 5)]
    [InlineData(11, 7)]
    [InlineData(17, 7)]
    [InlineData(25, 7)]
    [InlineData(26, 9)]
    [InlineData(100, 11)]
    [InlineData(1000, 15)]
    public void The_number_of_bins_is_odd_and_seven_for_Mininchuks_seventeen(int count, int bins) =>
        Assert.Equal(bins, Sample.BinsFor(count));

    [Fact]
    public void A_summary_describes_the_finite_values()
    {
        double[] values = [9, 2, 4, 4, double.NaN, 4, 5, 5, double.PositiveInfinity, 7];
        var summary = Summary.Of(Sample.Of(values, value => value), minPeers: 8);

        Assert.Equal([8, 2, 4, 4.5, 5.5, 9], [summary.N, summary.Min, summary.Q1, summary.Median, summary.Q3, summary.Max]);
        Assert.Equal((5, 2, 0.4, false), (summary.Mean, summary.Sigma, summary.Variation, summary.Homogeneous));
        Assert.Equal([1, 3, 2, 1, 1], summary.Histogram);
        Assert.Equal("few-peers", Summary.Of(Sample.Of(values, value => value), minPeers: 9).ReasonCode);
    }

    [Theory]
    [InlineData(33, true)]
    [InlineData(33.001, false)]
    public void A_sample_is_homogeneous_up_to_a_third(double sigma, bool expected) =>
        Assert.Equal(expected, Sample.Of([100 - sigma, 100 + sigma], value => value).IsHomogeneous);

    [Theory]
    [InlineData("10.51", CohortBy.Class, "10.51")]
    [InlineData("10.51", CohortBy.Division, "10")]
    [InlineData("1.11", CohortBy.Division, "01")]
    [InlineData("33.20", CohortBy.Section, "c")]
    [InlineData("35.11", CohortBy.Section, "d")]
    [InlineData(" Retail ", CohortBy.Division, "retail")]
    [InlineData(null, CohortBy.Division, Sectors.None)]
    [InlineData("Retail", CohortBy.All, "all")]
    public void A_sector_names_its_cohort(string? sector, CohortBy by, string cohort) => Assert.Equal(cohort, Sectors.CohortOf(sector, by));

    [Fact]
    public void Ranks_follow_the_ratios_direction_and_ties_share_the_better()
    {
        var ranking = Report(Peers([100, 450, -5, 450], equity => $"{Full} equity={equity}")).Ranking("leverage")!;

        Assert.Equal(
            [("E001", 1, 75), ("E003", 1, 75), ("E000", 3, 37.5), ("E002", 4, 12.5)],
            ranking.Select(standing => (standing.Enterprise, standing.Rank!.Value, standing.Percentile!.Value)));
    }

    [Fact]
    public void Groups_that_move_together_or_apart_correlate_fully()
    {
        var statistics = Report(Peers(Enumerable.Range(1, 12), n => $"{Full} net_profit={n}/12 share_capital={100 - n}")).Statistics();

        Assert.Equal(-1, statistics.Correlations["profitability"]["stability"]!.Value, 9);
        Assert.Equal(1, statistics.Correlations["stability"]["stability"]!.Value, 9);
        Assert.Null(statistics.Correlations["profitability"]["liquidity"]);
        Assert.Equal(12, statistics.Grades["altman_1983"]["safe"]);
    }

    private static CohortReport Report(Enterprise[] peers)
    {
        var engine = new Engine(Policy.Default, Currency);
        var members = peers.SelectMany(engine.Prepare).ToList();
        return new(engine, engine.Score(members), members);
    }
}
