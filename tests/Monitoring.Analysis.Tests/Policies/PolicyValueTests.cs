using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Policies;

/// <summary>Each value of the policy changes the methods, enterprises and quarters that it should, and no others.</summary>
public sealed class PolicyValueTests
{
    private const string Reversed = "'items': ['liabilities', 'inventories', 'total_assets', 'cash', 'revenue', 'net_profit']";
    private const string ByPeers = "bankruptcy_warning financial_potential life_cycle";

    private static readonly Enterprise[] Population = Panels.Of(90, ["10.71", "10.13", "11.05", "46.90"]);

    [Theory]
    [InlineData("{'cohort_by': 'class'}", ByPeers, "10.13 10.71", "2022 2023 2024")]
    [InlineData("{'cohort_by': 'section'}", ByPeers, "10.13 10.71 11.05", "2022 2023 2024")]
    [InlineData("{'cohort_by': 'all'}", ByPeers)]
    [InlineData("{'min_peers': 24}", ByPeers, "11.05 46.90", "2022 2023 2024")]
    [InlineData("{'rates': {'2023': {'inflation': 0.6, 'deposit_rate': 0.1}}}", "bankruptcy_warning life_cycle", null, "2023")]
    [InlineData("{'rates': {'2023': {'inflation': 0.05, 'deposit_rate': 0.5}}}", "bankruptcy_warning", null, "2023")]
    [InlineData("{'life_cycle': {'trim': 'median'}}", "life_cycle")]
    [InlineData("{'life_cycle': {'stage_bounds': 'paper'}}", "life_cycle")]
    [InlineData("{'life_cycle': {'optima': {}}}", "life_cycle")]
    [InlineData("{'life_cycle': {'marks': {'autonomy': [2, 4]}}}", "life_cycle")]
    [InlineData("{'financial_potential': {'tail': 0}}", "financial_potential")]
    [InlineData("{'bankruptcy_warning': {'sector_margins': [{'sector': '10', 'year': 2024, 'operating_margin': 0.01}]}}",
        "bankruptcy_warning", "10.13 10.71", "2024")]
    [InlineData("{'dynamic_normative': {'significance': 0.01}}", "dynamic_normative", null, "2023 2024")]
    [InlineData("{'dynamic_normative': {'normatives': [{" + Reversed + "}]}}", "dynamic_normative", null, "2023 2024")]
    [InlineData("{'dynamic_normative': {'normatives': [{'sector': '46', 'from': '2024Q1', " + Reversed + "}]}}",
        "dynamic_normative", "46.90", "2024")]
    [InlineData(
        "{'dynamic_normative': {'normatives': [{'enterprise': 'E002', " + Reversed + "}]}}", "dynamic_normative", "11.05", "2023 2024")]
    [InlineData("{'stability': {'pre_absolute': {'order': [2, 1]}}}", "stability_9")]
    [InlineData("{'stability': {'normal': {'saaty': [[1, 2, 4], [0.5, 1, 2], [0.25, 0.5, 1]]}}}", "stability_9")]
    [InlineData("{'stability': {'pre_crisis': {'order': [1, 2]}}}", "stability_9")]
    [InlineData("{'ben_dovbnia': {'mean': 'geometric'}}", "ben_dovbnia")]
    [InlineData("{'ben_dovbnia': {'weights': {'solvency': 3}}}", "ben_dovbnia")]
    [InlineData("{'ben_dovbnia': {'weights': {'autonomy': 3}}}", "ben_dovbnia")]
    [InlineData("{'ben_dovbnia': {'critical_values': {'current_ratio': 4}}}", "ben_dovbnia")]
    public void A_value_changes_only_what_it_governs(string json, string methods, string? sectors = null, string years = "2022 2023 2024")
    {
        var (before, after) = (Score("{}"), Score(json));
        var changed = before.Zip(after)
            .SelectMany(pair => pair.First.Cohort.Methods.Index()
                .Where(method => !Mark.Of(pair.First[method.Index]).SaysTheSameAs(Mark.Of(pair.Second[method.Index])))
                .Select(method => (Method: method.Item.Id, Sector: Population.First(firm => firm.Code == pair.First.Enterprise).Sector,
                    pair.First.Period)))
            .ToList();
        Assert.Equal(methods, Words(changed.Select(change => change.Method)));
        Assert.Equal(sectors ?? "10.13 10.71 11.05 46.90", Words(changed.Select(change => change.Sector)));
        Assert.Equal(years, Words(changed.Select(change => $"{change.Period.Year}")));

        var effect = PolicyEffect.Of(before, after.Reverse(), (_, period) => period.Year == 2024);
        Assert.Equal(methods,
            Words(effect.Methods.Where(method => method.Value.ScoresChanged + method.Value.GradesMoved > 0).Select(method => method.Key)));
    }

    [Fact]
    public void Raters_marks_are_averaged_and_weigh_a_ratio_within_its_group()
    {
        var result = Assess(Population, Of("{'life_cycle': {'marks': {'current_ratio': [2, 4, 9]}}}")).Methods["life_cycle"];
        var others = result.Parts.Where(part => part is { Group: "liquidity", Id: not "current_ratio" }).Sum(part => part.Points!.Value);
        Assert.Equal(((5 * result.Part("current_ratio").Points!.Value) + (10 * others)) / 45, result.Groups[2].Index!.Value, 12);
    }

    [Fact]
    public void The_papers_bounds_grade_by_her_figures() => Assert.All(
        Score("{'life_cycle': {'stage_bounds': 'paper'}}").Select(row => row[2]),
        verdict => Assert.Equal(
            (verdict.Score > 0.6, verdict.Score is >= 0.42 and <= 0.6),
            (verdict.Grade!.Id == "maturity", verdict.Grade.Id == "intermediate")));

    [Theory]
    [InlineData("{}", 0.26)]
    [InlineData("{'stability': {'normal': {'order': [1, 2, 3]}}}", 0.5)]
    [InlineData("{'stability': {'normal': {'order': [2, 3, 1]}}}", 0.167)]
    [InlineData("{'stability': {'normal': {'saaty': [[1, 2, 4], [0.5, 1, 2], [0.25, 0.5, 1]]}}}", 0.571)]
    public void A_grades_degree_is_the_weight_of_its_cells_that_hold(string json, double degree)
    {
        // Of the diagonal, only the top cell holds: loans are all that finance it.
        const string OnLoans = "total_assets=1000 current_assets=600 inventories=200 receivables=300 cash=100 equity=100 "
            + "current_liabilities=900 short_term_debt=850";
        Assert.Equal(degree, Assess(OnLoans, Of(json)).Methods["stability_9"].Groups.Single(group => group.Id == "normal").Index!.Value, 3);
    }

    [Fact]
    public void The_geometric_mean_is_taken_within_groups_and_across_them()
    {
        var result =
            Assess(Full, Of("{'ben_dovbnia': {'mean': 'geometric', 'critical_values': {'current_ratio': 4}}}")).Methods["ben_dovbnia"];
        Assert.Equal(0.5, result.Part("current_ratio").Points);
        Assert.Equal(
            Math.Pow(result.Parts.Aggregate(1.0, (product, part) => product * part.Points!.Value), 1.0 / 9), result.Score!.Value, 12);
    }

    [Fact]
    public void An_effect_counts_each_move_and_puts_latest_quarters_first()
    {
        var (before, after) = (Score("{}"), Score("{'min_peers': 24}"));
        var effect = PolicyEffect.Of(before, after, (_, period) => period.Year == 2024);
        var lost = effect.Methods["life_cycle"];

        // Two sectors of 22 lose their stages in all three years.
        Assert.Equal((270, 44, 132, 132, 44, 0),
            (effect.Assessments, effect.EnterprisesMoved, lost.ScoresChanged, lost.GradesMoved, lost.LatestGradesMoved, lost.IntoCrisis));
        Assert.All(lost.Transitions, move => Assert.Null(move.To));
        Assert.Equal(lost.Transitions.Single(move => move.From == "decline").Count, lost.OutOfCrisis);
        Assert.All(effect.Examples.Take(88), example => Assert.Equal(2024, example.Period.Year));
    }

    [Fact]
    public void No_policy_at_the_edge_of_validity_makes_the_engine_throw() => Populations.Odd.Holds(
        population =>
        {
            var engine = new Engine(Of("""
                {'min_peers': 2, 'rates': {'2022': {'inflation': -0.5, 'deposit_rate': 10}}, 'financial_potential': {'tail': 0.25},
                 'life_cycle': {'trim': 'median', 'optima': {'autonomy': -1e308}, 'marks': {'autonomy': [0]}},
                 'dynamic_normative': {'significance': 0.001},
                 'ben_dovbnia': {'mean': 'geometric', 'weights': {'solvency': 0, 'autonomy': 0}, 'critical_values': {'autonomy': 0.000001}}}
                """), Currency);
            foreach (var row in engine.ScoreAll(population.Take(3)))
            {
                var assessment = engine.Explain(population.First(firm => firm.Code == row.Enterprise), row.Period, row.Cohort.Norms);
                Assert.Equal(engine.Methods.Select((_, method) => Mark.Of(row[method])), assessment.Methods.Values.Select(Mark.Of));
            }
        },
        cases: 20);

    private static Policy Of(string json) => PolicyJsonTests.Read(json).Value!;

    private static IReadOnlyList<ScoreRow> Score(string json) => new Engine(Of(json), Currency).ScoreAll(Population);

    private static string Words(IEnumerable<string?> words) => string.Join(' ', words.Distinct().Order(StringComparer.Ordinal));
}
