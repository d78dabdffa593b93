using System.Globalization;
using System.Text;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Ratings;

public sealed class RatingTests
{
    private const string Failing =
        "total_assets=1000 current_assets=200 inventories=100 equity=140 current_liabilities=800 revenue=600/12 "
        + "operating_profit=-90/12 net_profit=-120/12";

    private const string Thriving =
        "total_assets=1000 current_assets=900 inventories=0 equity=900 current_liabilities=100 revenue=600/12 "
        + "operating_profit=200/12 net_profit=150/12";

    [Fact]
    public void Each_factor_earns_points_along_its_scale()
    {
        var assessment = Assess(At("2023Q4", $"{Failing} revenue=750/12"), At("2024Q4", Failing));
        var rating = assessment.Methods["rating"];

        // Capital is -0.1, profit -0.12, the quick ratio 0.125, repayment -90/860, and growth -0.2.
        double[] expected = [4.5, 2 * 0.08 / 0.17, 5 * 0.025 / 0.4, 0, 1];
        Assert.Equal(expected, rating.Parts.Select(part => 100 * part.Points!.Value), (one, other) => Math.Abs(one - other) < 1e-9);
        Assert.Equal(expected.Sum() / 100, rating.Score!.Value, 9);
        Assert.Equal(("G", Level.Crisis), (rating.Grade, rating.Level));
        Assert.Equal(Trend.Stable, assessment.Risk!.Trend);
    }

    [Fact]
    public void The_reasons_are_the_three_greatest_losses_in_words_and_money()
    {
        var risk = Assess(Failing).Risk!;
        string[] expected =
        [
            "Equity of ₴140 would be gone in 14 months at this rate of loss.",
            "It lost ₴120 in twelve months, which is 12% of its assets.",
            "Current assets other than inventories are ₴700 short of the ₴800 due within a year.",
        ];
        Assert.Equal(expected, risk.Reasons!.Select(reason => reason.Text));
        Assert.Equal([RatingFactor.Capital, RatingFactor.Profit, RatingFactor.Liquidity], risk.Weakest);
    }

    [Fact]
    public void A_loss_that_was_scaled_up_is_not_stated_as_a_fact()
    {
        var reasons = Assess(At("2024Q1", $"{Failing} net_profit=-30/3")).Risk!.Reasons!;
        Assert.Equal("Scaled up to a year, its loss so far comes to ₴120, which is 12% of its assets.", reasons[1].Text);
    }

    [Fact]
    public void A_factor_with_full_points_is_no_reason()
    {
        var risk = Assess(At("2023Q4", $"{Thriving} revenue=500/12"), At("2024Q4", Thriving)).Risk!;
        Assert.Equal(1, risk.Rating.Score);
        Assert.Empty(risk.Reasons!);
    }

    [Fact]
    public void Without_inventories_and_operating_profit_the_current_ratio_and_net_profit_stand_in()
    {
        var rating = Assess($"{Bare} net_profit=45/12").Methods["rating"];
        Assert.Equal(0.185, rating.Part("liquidity_factor").Points!.Value, 9);
        Assert.Equal(0.06, rating.Part("repayment_factor").Points!.Value, 9);
        Assert.Equal(0.05, rating.Part("growth_factor").Points);
        Assert.Contains("growth-assumed", rating.Notes);
    }

    [Fact]
    public void Owing_nothing_earns_liquidity_and_repayment_in_full_even_at_a_loss()
    {
        var assessment = Assess("total_assets=10 current_assets=0 equity=10 current_liabilities=0 revenue=0/12 net_profit=-1/12");
        var rating = assessment.Methods["rating"];
        Assert.Equal(0.2, rating.Part("liquidity_factor").Points);
        Assert.Equal(0.1, rating.Part("repayment_factor").Points);
        Assert.Contains("dormant", rating.Notes);
        Assert.True(assessment.Risk!.Dormant);
    }

    [Fact]
    public void With_no_net_profit_there_is_no_rating_and_no_money_at_risk()
    {
        var assessment = Assess(Bare);
        Assert.Equal("Not given: net_profit.", assessment.Methods["rating"].Reason);
        Assert.Equal((null, null, null), (assessment.Risk!.Rating.Score, assessment.Risk.ChanceOfFailure, assessment.Risk.MoneyAtRisk));
        Assert.Equal(450, assessment.Risk.Exposure);
    }

    [Fact]
    public void Recovery_is_limited_to_thirty_points_above_the_unlimited_points_of_a_year_before()
    {
        var start = Assess(Failing).Risk!.Rating.Score!.Value;
        var recovered = Assess(At("2022Q4", Failing), At("2023Q4", Thriving));
        var rating = recovered.Methods["rating"];
        Assert.Equal(start + 0.3, rating.Score!.Value, 9);
        Assert.Equal(rating.Score.Value, rating.Parts.Sum(part => part.Points!.Value), 9);
        Assert.Contains("capped", rating.Notes);
        Assert.Equal(Trend.Improving, recovered.Risk!.Trend);

        var yearLater = Assess(At("2022Q4", Failing), At("2023Q4", Thriving), At("2024Q4", Thriving));
        Assert.Equal("A", yearLater.Risk!.Rating.Grade);
    }

    [Fact]
    public void A_year_known_only_from_comparatives_counts()
    {
        var statement = At("2024Q4", Failing) with { Comparatives = [new(Quarter.Parse("2023Q4"), Amounts.Parse(Thriving))] };
        Assert.Equal(Trend.Worsening, Assess(statement).Risk!.Trend);
        Assert.Null(Assess(Failing).Risk!.Trend);
    }

    [Theory]
    [InlineData(50, 0.02)]
    [InlineData(35, 4.0 / 102)]
    [InlineData(65, 1.0 / 99)]
    public void The_odds_double_with_every_fifteen_points_fewer(double points, double chance) =>
        Assert.Equal(chance, new FailureOdds().ChanceAt(points), 12);

    [Fact]
    public void Money_at_risk_rests_on_the_entered_exposure_or_else_on_liabilities_in_the_home_currency()
    {
        var home = Firm("HOME", At("2024Q4", Failing));
        var foreign = Firm("FOREIGN", At("2024Q4", Failing) with { Currency = "EUR" });
        var chance = Assess([home]).Risk!.ChanceOfFailure!.Value;

        Assert.Equal(860 * chance, Assess([home]).Risk!.MoneyAtRisk);
        Assert.Equal(0, Assess([home with { Exposure = 0 }]).Risk!.MoneyAtRisk);
        Assert.Null(Assess([foreign]).Risk!.MoneyAtRisk);
        Assert.Equal(860, Assess([foreign]).Risk!.Amounts.Liabilities);
        Assert.Equal(5000 * chance, Assess([foreign with { Exposure = 5000 }]).Risk!.MoneyAtRisk);
    }

    [Fact]
    public void A_tenants_own_method_keeps_the_id_and_money_at_risk_stays()
    {
        var policy = PolicyJson.ReadStored(
            """{"methods": [{"id": "rating", "name": "Ours", "terms": [{"weight": 1, "ratio": "autonomy"}]}]}""");
        var assessment = Assess(Failing, policy);
        Assert.Equal(0.14, assessment.Methods["rating"].Score);
        Assert.Equal(Assess(Failing).Risk!.MoneyAtRisk, assessment.Risk!.MoneyAtRisk);
    }

    [Theory]
    [InlineData("""{"capital": {"knots": [0, 0], "points": [0, 35]}}""", "rating.capital.knots")]
    [InlineData("""{"profit": {"knots": [0, 1], "points": [25, 0]}}""", "rating.profit.points")]
    [InlineData("""{"growth": {"knots": [], "points": []}}""", "rating.growth.knots")]
    [InlineData("""{"growth": {"knots": [0, 1], "points": [0, 11]}}""", "rating")]
    [InlineData("""{"grade_bounds": [0.9, 0.5]}""", "rating.grade_bounds")]
    [InlineData("""{"odds": {"chance_at_middle": 2}}""", "rating.odds.chance_at_middle")]
    public void A_policy_that_would_make_nonsense_of_it_is_refused(string rating, string field)
    {
        var read = PolicyJson.Read(Encoding.UTF8.GetBytes($$"""{"rating": {{rating}} }"""));
        Assert.Equal(field, Assert.Single(read.Findings).Field);
    }

    [Fact]
    public void Each_remedy_reaches_the_next_grade_and_a_little_less_does_not()
    {
        var next = NextGrade.For(new Engine(Policy.Default, Currency), Firm("E", At("2024Q4", Failing)), Quarter.Parse("2024Q4"))!;
        Assert.Equal(("E", 4), (next.Grade, next.Remedies.Count));
        Assert.All(next.Remedies, remedy =>
        {
            Assert.Equal("E", Assess(After(remedy.Remedy, remedy.Amount)).Risk!.Rating.Grade);
            Assert.Equal("F", Assess(After(remedy.Remedy, 0.985 * remedy.Amount)).Risk!.Rating.Grade);
        });

        static string After(Remedy remedy, double amount)
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            var x = (decimal)amount;
            var cash = $"total_assets={1000 + x} current_assets={200 + x} equity={140 + x}";
            return remedy switch
            {
                Remedy.MoreProfit => $"{Failing} {cash} operating_profit={x - 90}/12 net_profit={x - 120}/12",
                Remedy.NewEquity => $"{Failing} {cash}",
                Remedy.LiabilitiesToEquity => $"{Failing} equity={140 + x} current_liabilities={800 - x}",
                _ => $"{Failing} current_liabilities={800 - x}",
            };
        }
    }

    [Fact]
    public void No_remedy_is_offered_past_the_limit_on_recovery()
    {
        var firm = Firm("E", At("2023Q4", Failing), At("2024Q4", Thriving));
        var next = NextGrade.For(new Engine(Policy.Default, Currency), firm, Quarter.Parse("2024Q4"))!;
        Assert.True(next.OutOfReach);
        Assert.Empty(next.Remedies);
    }

    [Theory]
    [InlineData(1_243_000_000, "UAH", "₴1.24 bn")]
    [InlineData(999_700, "USD", "$1 m")]
    [InlineData(-45_670, "BRL", "−BRL 45.7 k")]
    [InlineData(-0.001, "EUR", "€0")]
    public void An_amount_is_cut_to_three_digits(double amount, string currency, string expected) =>
        Assert.Equal(expected, AmountWording.Short(amount, currency).Replace('\u00A0', ' '));
}
