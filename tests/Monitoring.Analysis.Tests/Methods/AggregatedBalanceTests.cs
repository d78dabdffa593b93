using Monitoring.Analysis.Policies;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Methods;

public sealed class AggregatedBalanceTests
{
    /// <summary>The worked example of Lozovyk 2010, with its misprint in current assets mended.</summary>
    private const string Example =
        "total_assets=20905000 noncurrent_assets=12371650 current_assets=8533351 inventories=4463593 receivables=3302058 cash=750000 "
        + "equity=12702242 noncurrent_liabilities=4700000 current_liabilities=3502758 short_term_debt=2822470";

    [Fact]
    public void Lozovyks_example_has_his_matrix_and_is_normal()
    {
        var methods = Assess(Example).Methods;

        Assert.Equal("100110111", string.Concat(methods["stability_9"].Parts.Select(part => part.Points)));
        Assert.Equal(("normal", "normal"), (methods["stability_9"].Grade, methods["stability_3"].Grade));
        Assert.Equal(0.6, methods["stability_9"].Score!.Value, 12);
        Assert.Equal([69712, 479588, -218707, 330592], methods["balance_liquidity"].Parts.Select(part => part.Value));
        Assert.Equal((0.75, "partial"), (methods["balance_liquidity"].Score, methods["balance_liquidity"].Grade));
    }

    [Fact]
    public void The_Saaty_matrices_give_the_papers_weights()
    {
        var policy = new StabilityPolicy();

        Assert.Equal([0.667, 0.333], Rounded(policy.PreAbsolute));
        Assert.Equal([0.260, 0.413, 0.327], Rounded(policy.Normal));
        Assert.Equal([0.25, 0.75], Rounded(policy.PreCrisis));
    }

    [Fact]
    public void An_order_gives_Fishburns_weights() => Assert.Equal([0.167, 0.5, 0.333], Rounded(new(Order: [2, 3, 1])));

    // The three uses are 900, 600 and 400; the sources are equity, with 100 more, and with 50 more again.
    [Theory]
    [InlineData(900, "absolute", "absolute")]
    [InlineData(899, "absolute", "pre-absolute")]
    [InlineData(800, "absolute", "pre-absolute")]
    [InlineData(799, "absolute", "normal")]
    [InlineData(600, "absolute", "normal")]
    [InlineData(599, "normal", "normal")]
    [InlineData(500, "normal", "normal")]
    [InlineData(499, "unstable", "pre-crisis")]
    [InlineData(450, "unstable", "pre-crisis")]
    [InlineData(449, "crisis", "pre-crisis")]
    [InlineData(300, "crisis", "pre-crisis")]
    [InlineData(299, "crisis", "crisis")]
    [InlineData(0, "crisis", "crisis")]
    public void A_source_that_equals_its_use_covers_it(int equity, string ofThree, string ofNine)
    {
        var methods = Assess($"{Bare} cash=100 inventories=200 noncurrent_liabilities=100 short_term_debt=50 equity={equity}").Methods;

        Assert.Equal((ofThree, ofNine), (methods["stability_3"].Grade, methods["stability_9"].Grade));
    }

    [Theory]
    [InlineData("short_term_debt", "balance_liquidity stability_3 stability_9")]
    [InlineData("cash", "balance_liquidity stability_9")]
    [InlineData("inventories", "stability_3 stability_9")]
    [InlineData("receivables", "balance_liquidity")]
    public void There_is_no_partial_result(string item, string unscored)
    {
        var methods = Assess(Without(Example, item)).Methods;

        Assert.All(["balance_liquidity", "stability_3", "stability_9"], id => Assert.Equal(
            unscored.Contains(id, StringComparison.Ordinal) ? (true, $"Not given: {item}.") : (false, null),
            (methods[id].Score is null, methods[id].Reason)));
    }

    private static IEnumerable<double> Rounded(Weighting weighting) => weighting.Weights().Select(weight => Math.Round(weight, 3));
}
