using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Scoring;

/// <summary>A cohort of over 2,048 members is scored on every core.</summary>
public sealed class LargeCohortTests
{
    private const int Size = 5_000;

    private static readonly Engine Engine = new(Policy.Default, Currency);

    [Fact]
    public void Each_member_has_the_scores_that_it_has_alone_under_the_same_norms()
    {
        var members = Members();
        var scores = Engine.Score(members);

        Assert.Equal(members.Select(member => member.Enterprise).Order(StringComparer.Ordinal), scores.Enterprises);
        foreach (var member in members)
        {
            var alone = Engine.ScoreOne(member, scores.Norms).Cohort;
            var place = scores.IndexOf(member.Enterprise);
            Assert.Equal(alone.Scores, scores.Scores.AsSpan(place * alone.Scores.Length, alone.Scores.Length));
            Assert.Equal(alone.Grades, scores.Grades.AsSpan(place * alone.Grades.Length, alone.Grades.Length));
            Assert.Equal(alone.RiskValues, scores.RiskValues.AsSpan(place * alone.RiskValues.Length, alone.RiskValues.Length));
        }
    }

    [Fact]
    public void Its_norms_are_those_of_its_sorted_ratios_whatever_was_scored_before()
    {
        var members = Members();
        var first = Engine.Score(members).Norms.Values;
        Engine.Score(members[..3_000]);
        var margins = members.Select(member => member[Ratio.OperatingMargin]).Where(double.IsFinite).Order().ToArray();

        Assert.Equal(first, Engine.Score(Enumerable.Reverse(members)).Norms.Values);
        Assert.Equal(margins, new Cohort(members)[Ratio.OperatingMargin].Values);
        Assert.Equal(margins.Length, first[0]);
        Assert.Equal(Sample.Of(margins, margin => margin).Quantile(0.5), first[1]);
    }

    /// <summary>Many margins share their first digits, and some are unknown.</summary>
    private static Member[] Members()
    {
        var random = new Random(19);
        var enterprises = Enumerable.Range(0, Size).Select(number =>
        {
            var profit = (100_000_000 * random.Next(-3, 4)) + random.Next(50);
            var revenue = number % 10 == 0 ? "" : "revenue=1000000000/12";
            return Firm($"E{number}", At("2024Q4", $"{Bare} {revenue} operating_profit={profit}/12 net_profit={random.Next(-99, 99)}/12"));
        });
        return [.. enterprises.SelectMany(Engine.Prepare)];
    }
}
