using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Methods;

public sealed class DynamicNormativeTests
{
    private static readonly string[] Order = ["cash", "equity", "receivables", "inventories", "total_assets", "current_liabilities"];

    [Theory]
    [InlineData(12, 0.448487)]
    [InlineData(10, 0.475547)]
    public void The_threshold_depends_on_the_number_of_items(int count, double expected) =>
        Assert.Equal(expected, RankAgreement.Threshold(count, 0.2), 6);

    // For six items the threshold is 0.588.
    [Theory]
    [InlineData(new[] { 6, 5, 4, 3, 2, 1 }, 1, "on-track")]
    [InlineData(new[] { 5, 6, 3, 4, 1, 2 }, 64 / 35.0 * 1.6 / 4, "on-track")]
    [InlineData(new[] { 3, 6, 5, 4, 2, 1 }, 58 / 35.0 * 1.6 / 4, "on-track")]
    [InlineData(new[] { 4, 5, 6, 1, 2, 3 }, 54 / 35.0 * 1.2 / 4, "drifting")]
    [InlineData(new[] { 1, 6, 5, 4, 3, 2 }, 40 / 35.0 * (4 / 3.0) / 4, "drifting")]
    [InlineData(new[] { 1, 2, 6, 5, 4, 3 }, 20 / 35.0 * 0.8 / 4, "adverse")]
    [InlineData(new[] { 1, 2, 3, 4, 5, 6 }, 0, "adverse")]
    public void The_score_joins_Spearmans_and_Kendalls_correlations(int[] growth, double score, string grade)
    {
        var result = Of(growth);

        Assert.Equal(score, result.Score!.Value, 12);
        Assert.Equal((grade, "short-list"), (result.Grade, result.Notes.Single()));
    }

    [Fact]
    public void Ties_share_their_mean_rank()
    {
        var result = Of([2, 2, 2, 1, 1, 1]);

        Assert.Equal(Math.Sqrt(13.5 / 17.5), result.Basis["spearman"]!.Value, 12);
        Assert.Equal(Math.Sqrt(9 / 15.0), result.Basis["kendall"]!.Value, 12);
    }

    [Fact]
    public void It_needs_six_rates_that_are_not_all_tied()
    {
        Assert.Equal("few-parts", Of([5, 4, 3, 2, 1]).ReasonCode);
        Assert.Equal("all-tied", Of([2, 2, 2, 2, 2, 2]).ReasonCode);
    }

    [Fact]
    public void Each_inverted_pair_is_a_recommendation() =>
        Assert.Equal("Inventories grew faster than receivables.", Of([6, 5, 3, 4, 2, 1]).Advice.Single().Text);

    [Theory]
    [InlineData("E", null, "2024Q4", 0)]
    [InlineData("E", null, "2025Q1", 1)]
    [InlineData("other", null, "2020Q1", 1)]
    [InlineData(null, "10", "2020Q1", 0)]
    [InlineData(null, "11", "2020Q1", 1)]
    public void The_closest_normative_that_has_begun_applies(string? enterprise, string? sector, string from, double score) =>
        Assert.Equal(
            score, Of([6, 5, 4, 3, 2, 1], new Normative([.. Order.Reverse()], sector, enterprise, Quarter.Parse(from))).Score!.Value, 12);

    private static MethodResult Of(int[] growth, params Normative[] others)
    {
        var before = At("2023Q4", string.Join(' ', Order.Select(id => $"{id}=1")));
        var now = At("2024Q4", string.Join(' ', Order.Zip(growth, (id, rate) => $"{id}={rate}"))) with { Sector = "10.51" };
        var policy = new Policy { DynamicNormative = new() { Normatives = [new(Order), .. others] } };
        return Assess([Firm("E", before, now)], policy).Methods["dynamic_normative"];
    }
}
