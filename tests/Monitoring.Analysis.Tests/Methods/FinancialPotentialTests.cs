using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Methods;

public sealed class FinancialPotentialTests
{
    [Fact]
    public void A_homogeneous_cohort_centres_on_its_mean()
    {
        var part = Autonomy([590, 500, 510, 520, 530, 540, 550, 560, 570, 580]);

        Assert.Equal((0.545, 0.5), (part.Basis["centre"].Rounded(), part.Points!.Value.Rounded()));
    }

    /// <summary>Seventeen members, as in the paper: seven bins of 0.1 that hold 2, 3, 6, 2, 2, 1 and 1.</summary>
    [Fact]
    public void Any_other_centres_on_its_mode()
    {
        var part = Autonomy([0, 50, 100, 120, 199, 200, 210, 220, 230, 240, 299, 300, 350, 400, 450, 550, 700]);

        Assert.Equal(0.2 + (0.1 * 3 / 7), part.Basis["centre"], 12);
        Assert.Equal(-(0.2 + (0.1 * 3 / 7)) / 0.7, part.Points!.Value, 12);
    }

    [Theory]
    [InlineData(19, 0.05, 0.9)]
    [InlineData(20, 0.05, 0.019)]
    [InlineData(20, 0, 0.9)]
    public void From_twenty_members_an_outlier_no_longer_sets_the_range(int count, double tail, double hi) =>
        Assert.Equal(
            hi, Autonomy([900, .. Enumerable.Range(1, count - 1)], new() { FinancialPotential = new() { Tail = tail } }).Basis["hi"]);

    [Theory]
    [InlineData(9, "few-peers")]
    [InlineData(10, null)]
    public void It_needs_ten_peers(int count, string? reason) => Assert.Equal(
        reason,
        Assess(Peers(Enumerable.Range(1, count), n =>
            $"{Full} equity={n} cash={n} net_profit={n * n}/12")).Methods["financial_potential"].ReasonCode);

    [Fact]
    public void A_ratio_that_does_not_differ_is_left_out_and_five_are_too_few()
    {
        var result = Assess(Peers(Enumerable.Range(1, 10), n => $"{Full} equity={n} cash={n}")).Methods["financial_potential"];

        Assert.Equal(("no-spread", "It needs 6 known ratios, and has 5."), (result.Part("current_ratio").ReasonCode, result.Reason));
    }

    private static Part Autonomy(int[] equities, Policy? policy = null) =>
        Assess(Peers(equities, equity => $"{Full} equity={equity}"), policy).Methods["financial_potential"].Part("autonomy");
}
