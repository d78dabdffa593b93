using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Tests.Methods;

public sealed class GradeTests
{
    private static readonly Engine Engine = new(Policy.Default, "UAH");

    [Theory]
    [InlineData("bankruptcy_warning", 1, "stable", "absolute", "absolute")]
    [InlineData("bankruptcy_warning", 0.8, "unsatisfactory", "stable", "stable")]
    [InlineData("bankruptcy_warning", 0.4, "critical", "critical", "unsatisfactory")]
    [InlineData("financial_potential", 0.25, "normal", "normal", "stable")]
    [InlineData("financial_potential", 0, "unstable", "normal", "normal")]
    [InlineData("financial_potential", -0.1, "crisis", "unstable", "unstable")]
    [InlineData("balance_liquidity", 1, "partial", "absolute", "absolute")]
    [InlineData("balance_liquidity", 0, "illiquid", "illiquid", "partial")]
    [InlineData("altman_1968", 1.81, "distress", "grey", "grey")]
    [InlineData("altman_1968", 2.675, "grey", "grey", "safe")]
    [InlineData("altman_1983", 1.23, "distress", "grey", "grey")]
    [InlineData("altman_1983", 2.9, "grey", "grey", "safe")]
    [InlineData("taffler", 0.2, "distress", "grey", "grey")]
    [InlineData("taffler", 0.3, "grey", "grey", "safe")]
    [InlineData("davydova_belikov", 0.18, "distress", "grey", "grey")]
    [InlineData("davydova_belikov", 0.32, "grey", "grey", "safe")]
    [InlineData("tereshchenko", 1, "distress", "grey", "grey")]
    [InlineData("tereshchenko", 2, "grey", "grey", "safe")]
    [InlineData("altman_1995", 1.1, "distress", "grey", "grey")]
    [InlineData("altman_1995", 2.6, "grey", "grey", "safe")]
    [InlineData("zmijewski", 0, "distress", "safe", "safe")]
    [InlineData("ben_dovbnia", 1, "below-norms", "meets-norms", "meets-norms")]
    public void A_bound_divides_two_grades_and_binary_noise_does_not_cross_it(
        string id, double bound, string below, string at, string above) =>
        Assert.Equal([below, at, at, at, above], new[] { -1e-8, -1e-12, 0, 1e-12, 1e-8 }.Select(step => GradeOf(id, bound + step)));

    /// <summary>Her table 3 for 2007: she counts 59% of the 17 as normal and 35% as unstable or worse.</summary>
    [Fact]
    public void Mininchuks_seventeen_get_her_grades()
    {
        double[] scores = [0.29, 0.15, 0.15, 0.14, 0.10, 0.08, 0.06, 0.01, 0, 0, 0, -0.01, -0.03, -0.04, -0.07, -0.10, -0.27];

        Assert.Equal(
            [("stable", 1), ("normal", 10), ("unstable", 5), ("crisis", 1)],
            scores.CountBy(score => GradeOf("financial_potential", score)).Select(count => (count.Key, count.Value)));
    }

    [Theory]
    [InlineData(Level.Crisis, "class-8 class-9 critical crisis decline adverse illiquid distress F G")]
    [InlineData(Level.Watch, "class-6 class-7 triggered unsatisfactory unstable early drifting partial pre-crisis grey below-norms D E")]
    public void A_grade_has_one_level_in_every_method(Level level, string ids) => Assert.All(
        Engine.Methods.SelectMany(method => method.Grades), grade => Assert.Equal(ids.Split(' ').Contains(grade.Id), grade.Level == level));

    private static string GradeOf(string method, double score) =>
        Engine.Methods[Engine.IndexOf(method)].Grades.First(grade => grade.Admits(score)).Id;
}
