using Monitoring.Analysis.Policies;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Methods;

/// <summary>The discriminant models, Ben and Dovbnia's index and Korobov's.</summary>
public sealed class OwnMethodTests
{
    [Theory]
    [InlineData("altman_1968", (1.2 * 0.3) + (1.4 * 0.35) + (3.3 * 0.24) + (0.6 * 2) + 2)]
    [InlineData("altman_1983", (0.717 * 0.3) + (0.847 * 0.35) + (3.107 * 0.24) + (0.42 * 550 / 450) + (0.998 * 2))]
    [InlineData("taffler", (0.53 * 200 / 300) + (0.13 * 600 / 450) + (0.18 * 0.3) + (0.16 * 2))]
    [InlineData("davydova_belikov", (8.38 * 0.3) + 0.3 + (0.054 * 2) + (0.63 * 165 / 1780))]
    [InlineData("tereshchenko", (1.5 * 0.5) + (0.08 * 1000 / 450) + 1.65 + (5 * 0.0825) + (0.3 * 0.1) + 0.2)]
    [InlineData("ben_dovbnia", (1 + ((2 + (150 / 550.0 / 0.3)) / 3) + ((2 + (0.8 / 0.9)) / 3)) / 3)]
    public void Each_follows_its_formula(string id, double expected) => Assert.Equal(expected, Assess(Full).Methods[id].Score!.Value, 12);

    [Fact]
    public void A_discriminant_model_needs_every_factor()
    {
        var methods = Assess($"{Without(Full, "market_cap")} equity=-1").Methods;

        Assert.Equal((null, "Not given: market_cap."), (methods["altman_1968"].Score, methods["altman_1968"].Reason));
        Assert.Equal((null, "equity is 0 or less."), (methods["davydova_belikov"].Score, methods["davydova_belikov"].Reason));
    }

    [Fact]
    public void Ben_and_Dovbnias_mean_weights_and_critical_values_are_policy()
    {
        var policy = new BenDovbniaPolicy
        {
            Mean = MeanKind.Geometric,
            Weights = new Dictionary<string, double> { ["solvency"] = 2, ["manoeuvrability"] = 0, ["receivables_quality"] = 0 },
            CriticalValues = new Dictionary<string, double> { ["current_ratio"] = 16 },
        };

        Assert.Equal(Math.Sqrt(0.5), Assess(Full, new() { BenDovbnia = policy }).Methods["ben_dovbnia"].Score!.Value, 12);
    }

    [Theory]
    [InlineData("2020Q1", 0.9)]
    [InlineData("2019Q4", null)]
    public void Korobov_compares_with_the_best_of_twenty_quarters(string earlier, double? expected)
    {
        var result = Assess(At(earlier, $"{Full} net_profit=330/12"), At("2024Q4", Full)).Methods["korobov"];

        Assert.Equal((expected, null), (result.Score, result.Grade));
    }

    [Fact]
    public void For_Korobov_the_least_loss_is_no_best_and_an_unbounded_ratio_is()
    {
        var result = Assess(At("2023Q4", $"{Full} net_profit=-9/12"), At("2024Q4", $"{Full} net_profit=-1/12 current_liabilities=0"));

        Assert.Equal([0, 1, 1, 1, 1], result.Methods["korobov"].Parts.Select(part => part.Points));
    }
}
