using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Official;

public sealed class CapitalTestTests
{
    /// <summary>Debt is 180, and EBITDA is 39 against finance costs of 40.</summary>
    private const string Indebted = $"{Full} equity=23 operating_profit=-21/12";

    [Theory]
    [InlineData(550, 275, false)]
    [InlineData(550, 274, true)]
    [InlineData(0, -100, false)]
    [InlineData(-10, -100, false)]
    public void Net_assets_are_compared_with_the_last_years_end_and_not_a_year_before(int yearEnd, int now, bool isMet)
    {
        var assessment = Assess(At("2023Q2", Bare), At("2023Q4", $"{Bare} equity={yearEnd}"), At("2024Q2", $"{Bare} equity={now}"));

        Assert.Equal(isMet, Tests(assessment).Part("net_assets_halved").Test!.Met);
    }

    [Theory]
    [InlineData(Indebted, Indebted, true)]
    [InlineData(Indebted, $"{Indebted} equity=-5", true)]
    [InlineData($"{Indebted} equity=24", Indebted, false)]
    [InlineData(Indebted, $"{Indebted} operating_profit=-20/12", false)]
    [InlineData(Bare, Full, null)]
    public void Over_indebtedness_needs_both_ratios_in_both_years(string before, string now, bool? isMet) =>
        Assert.Equal(isMet, Tests(Assess(At("2023Q4", before), At("2024Q4", now))).Part("overindebted").Test!.Met);

    [Fact]
    public void The_score_is_the_share_of_known_tests_not_met_and_a_met_one_names_its_duty()
    {
        var result = Tests(Assess(At("2023Q4", $"{Bare} equity=60"), At("2024Q4", $"{Bare} equity=49 share_capital=100")));

        Assert.Equal((0.5, "triggered", 2.0 / 3), (result.Score, result.Grade, result.Coverage));
        Assert.Equal(-1, result.Part("half_capital_lost").Value);
        Assert.Contains("state aid", Assert.Single(result.Advice).Text, StringComparison.Ordinal);
        Assert.Contains("2465-IX", result.Part("half_capital_lost").Test!.Source, StringComparison.Ordinal);
        Assert.Equal(["not-legal-advice"], result.Notes);
    }

    [Fact]
    public void One_known_test_is_enough_and_with_none_there_is_no_score()
    {
        Assert.Equal("clear", Tests(Assess(Full)).Grade);
        Assert.Equal("no-test-known", Tests(Assess(Bare)).ReasonCode);
    }

    private static MethodResult Tests(Assessment assessment) => assessment.Methods["capital_tests"];
}
