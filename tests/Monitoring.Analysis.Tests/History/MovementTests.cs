using Monitoring.Analysis.History;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.History;

public sealed class MovementTests
{
    private static readonly Quarter Last = new(2024, 4);
    private static readonly Enterprise[] Before = Panels.Of(30, ["10.71", "10.13"]), Others = Panels.Of(30, ["10.71", "10.13"], seed: 2);
    private static readonly Policy ByClass = new() { CohortBy = CohortBy.Class };

    [Theory]
    [InlineData(Factor.Own)]
    [InlineData(Factor.Peers)]
    [InlineData(Factor.Policy)]
    public void A_single_change_takes_the_whole_move(Factor factor)
    {
        Enterprise[] after = [factor == Factor.Own ? Others[0] : Before[0], .. (factor == Factor.Peers ? Others : Before)[1..]];
        var movement = Movement.Between(In(Before), In(after, factor == Factor.Policy ? ByClass : null));
        var move = movement.Methods["financial_potential"];
        double Part(Factor which) => which == factor ? move.Change!.Value : 0;

        Assert.Equal(factor, move.Cause);
        Assert.Equal(Part(Factor.Own), move.Split!.Own, 12);
        Assert.Equal(Part(Factor.Peers), move.Split.Peers, 12);
        Assert.Equal(Part(Factor.Policy), move.Split.Policy, 12);
        Assert.Equal(factor == Factor.Own ? Factor.Own : null, movement.Methods["altman_1983"].Cause);
        Assert.Equal(factor == Factor.Own, movement.Figures.Count > 0);
    }

    [Fact]
    public void When_all_three_change_the_ends_are_the_real_scores_and_the_parts_add_up()
    {
        var (from, to) = (In(Before, period: Last - 4), In(Others, ByClass));
        var (movement, back) = (Movement.Between(from, to), Movement.Between(to, from));
        var (first, last) = (from.Engine.ScoreAll(Before)[1], to.Engine.ScoreAll(Others)[2]);
        foreach (var (index, method) in to.Engine.Methods.Index().Where(method => last[method.Index].Score.IsKnown()))
        {
            var move = movement.Methods[method.Id];
            Assert.Equal((Mark.Of(first[index]), Mark.Of(last[index])), (move.Before, move.After));
            Assert.Equal(move.Change!.Value, move.Split!.Own + move.Split.Peers + move.Split.Policy, 12);
            Assert.Equal(-move.Split.Peers, back.Methods[method.Id].Split!.Peers, 12);
        }

        foreach (var move in new[] { "bankruptcy_warning", "financial_potential", "taffler" }.Select(id => movement.Methods[id]))
        {
            Assert.Equal(move.Change!.Value, move.Indicators.Sum(indicator => indicator.Effect!.Value), 8);
            Assert.Equal(move.Indicators.Max(indicator => Math.Abs(indicator.Effect!.Value)), Math.Abs(move.Indicators[0].Effect!.Value));
        }

        Assert.All(movement.Methods["dynamic_normative"].Indicators, indicator => Assert.Null(indicator.Effect));
        Assert.Equal((30, 15), (movement.From.Peers, movement.To.Peers));
    }

    [Fact]
    public void A_new_years_rates_are_policy_though_the_policy_was_not_edited()
    {
        Enterprise[] still = [Firm("A", At("2022Q4", Full), At("2023Q4", Full), At("2024Q4", Full))];
        var policy = new Policy { Rates = new Dictionary<int, YearRates> { [2024] = new(0.4, 0.5) } };
        var move = Movement.Between(In(still, policy, Last - 4), In(still, policy)).Methods["bankruptcy_warning"];

        // A return on equity of 30% falls from 1 point to 0.7, as one of two indicators in one of five groups.
        Assert.Equal((Factor.Policy, "return_on_equity"), (move.Cause, Assert.Single(move.Indicators).Id));
        Assert.Equal(-0.03, move.Split!.Policy, 12);
    }

    [Fact]
    public void A_new_sector_is_a_change_of_peers()
    {
        var move =
            Movement.Between(In(Before, ByClass), In([Before[0] with { Sector = "10.13" }, .. Before[1..]], ByClass)).Methods["life_cycle"];
        Assert.Equal(move.Change!.Value, move.Split!.Peers, 12);
        Assert.Equal(Factor.Peers, move.Cause);
    }

    [Fact]
    public void A_score_that_appears_or_only_changes_grade_has_a_cause()
    {
        var appeared = Movement.Between(In(Before[..9]), In([Others[0], .. Before[1..]])).Methods["life_cycle"];
        Assert.Equal((null, null, Factor.Peers), (appeared.Change, appeared.Split, appeared.Cause));

        var paper = new Policy { LifeCycle = new() { StageBounds = StageBounds.Paper } };
        var regraded = Before.Select(
            firm => Movement.Between(In(Before) with { Enterprise = firm }, In(Before, paper) with { Enterprise = firm }))
            .Select(movement => movement.Methods["life_cycle"]).First(move => move.Before.Grade != move.After.Grade);
        Assert.Equal((0, Factor.Policy), (regraded.Change, regraded.Cause));
    }

    private static Situation In(Enterprise[] population, Policy? policy = null, Quarter? period = null) =>
        new(population[0], period ?? Last, new(policy ?? Policy.Default, Currency), population);
}
