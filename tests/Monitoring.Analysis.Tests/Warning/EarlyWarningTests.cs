using System.Text;
using System.Text.Json;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using Monitoring.Analysis.Warning;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Warning;

public sealed class EarlyWarningTests
{
    /// <summary>A file of format 1, which every release must go on scoring the same.</summary>
    internal const string File = """
        {"format": 1, "base_rate": null, "intercept": -1.3862943611, "slope": 1,
         "fit": {"seed": 1, "horizon_months": 24, "failures": 40, "survivors": 160, "from": "2020Q4", "to": "2023Q4", "folds": 5,
                 "cross_validated": {"scored": 200, "failures": 40, "auc": 0.8}, "later_years": null, "drivers": []},
         "inputs": [{"id": "autonomy", "known": 1, "knots": [0, 0.5, 1], "curve": [2, 0, -2]},
                    {"id": "quick_ratio", "known": 1, "knots": [0, 2], "curve": [0, 0]},
                    {"id": "altman_1983", "known": 0.5, "knots": [0, 1], "curve": [0, 0]}],
         "trees": [{"inputs": [1, 0], "splits": [0.5, 0.3], "low_shares": [0.25, 0.5], "low": [-1, -2], "high": [1, -3],
                    "leaves": [3, 0, -2]}]}
        """;

    private static readonly Policy Fitted = Policy.Default.WithModel(ModelJson.Read(Encoding.UTF8.GetBytes(File)).Value);

    [Theory]
    [InlineData("equity=500", -2, "low-risk")]
    [InlineData("equity=250", 1, "elevated")]
    [InlineData("equity=500 inventories=300", 3, "high-risk")]
    [InlineData("equity=-9000 current_liabilities=0", 2, "high-risk")]
    public void The_curves_and_trees_multiply_the_base_odds(string change, double evidence, string grade)
    {
        var result = Result($"{Full} {change}");

        Assert.Equal(1 / (1 + (0.25 * Math.Exp(evidence))), result.Score!.Value, 9);
        Assert.Equal(-evidence, result.Parts.Sum(part => part.Points)!.Value, 9);
        Assert.Equal((grade, "sample-base-rate"), (result.Grade, result.Notes.Single(note => !SampleLikeness.IsWarning(note))));
    }

    [Fact]
    public void The_strongest_input_comes_first_and_is_named()
    {
        var result = Result($"{Full} equity=400 inventories=300");

        Assert.Equal(["quick_ratio", "autonomy", "altman_1983"], result.Parts.Select(part => part.Id));
        Assert.Equal(["quick_ratio", "autonomy"], result.Advice.Select(advice => advice.Subjects.Single()));
        Assert.Equal(Assess($"{Full} equity=400").Methods["altman_1983"].Score, result.Part("altman_1983").Value);
    }

    [Fact]
    public void An_unknown_input_goes_both_ways_and_counts_for_nothing_itself()
    {
        var result = Result(Without($"{Full} equity=500", "inventories"));

        Assert.Equal(-0.75, Math.Log(result.Basis["odds_multiple"]!.Value), 9);
        Assert.Equal((null, "Not given: inventories."), (result.Part("quick_ratio").Points, result.Part("quick_ratio").Reason));
    }

    [Fact]
    public void With_under_half_of_its_inputs_there_is_no_score() =>
        Assert.Equal((null, "few-inputs"), (Result(Bare).Score, Result(Bare).ReasonCode));

    [Fact]
    public void A_base_rate_moves_the_probability_and_no_grade()
    {
        var result = Assess($"{Full} equity=250", Fitted with { EarlyWarning = new() { BaseRate = 0.01 } }).Methods["early_warning"];

        Assert.Equal(Math.E / (99 + Math.E), result.Basis["probability"]!.Value, 9);
        Assert.Equal(("elevated", 0), (result.Grade, result.Notes.Count));
    }

    [Fact]
    public void An_alert_can_resolve_however_rare_failure_is()
    {
        var engine = new Engine(Fitted with { EarlyWarning = new() { BaseRate = 0.001 } }, Currency);
        var rows = engine.ScoreAll([Firm("E", At("2023Q4", $"{Full} equity=400 inventories=300"), At("2024Q4", Full))]);
        var gauge = new Gauge(new(ConditionKind.Method) { Method = "early_warning", Level = Analysis.Methods.Level.Crisis }, engine);

        Assert.Equal(new(new(2023, 4), new(2024, 4)), gauge.Read(rows).Replay(1).Single());
    }

    [Theory]
    [InlineData(double.NegativeInfinity, 0)]
    [InlineData(0.5, 0.125)]
    [InlineData(1, 0.375)]
    [InlineData(7, 0.5)]
    [InlineData(double.PositiveInfinity, 0.875)]
    [InlineData(double.NaN, double.NaN)]
    public void A_value_becomes_its_place_in_the_sample(double value, double place) => Assert.Equal(
        place,
        new InputValue(value).PlaceAmong(InputValue.KnotsOf([0, 1, 1, double.NaN, double.PositiveInfinity, double.PositiveInfinity], 5)),
        9);

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "format")]
    [InlineData("\"base_rate\": null", "\"base_rate\": 2", "base_rate")]
    [InlineData("\"quick_ratio\"", "\"year\"", "inputs[1].id")]
    [InlineData("[0, 0.5, 1]", "[0, 1, 0.5]", "inputs[0].knots")]
    [InlineData("[2, 0, -2]", "[2]", "inputs[0].curve")]
    [InlineData("[1, -3]", "[1, 0]", "trees[0]")]
    [InlineData("[1, -3]", "[1, -4]", "trees[0]")]
    [InlineData("[1, 0]", "[3, 0]", "trees[0]")]
    public void A_damaged_file_is_refused_by_its_field(string good, string bad, string field) => Assert.Equal(
        field, ModelJson.Read(Encoding.UTF8.GetBytes(File.Replace(good, bad, StringComparison.Ordinal))).Findings.Single().Field);

    [Fact]
    public void With_every_input_odd_statements_are_scored_and_explained_alike()
    {
        var inputs = WarningInput.All.Select(input => new ModelInput(input.Id, 1, [-1, 0, 5], [0.1, 0, -0.2]));
        var engine = new Engine(Policy.Default.WithModel(Fitted.Model! with { Inputs = [.. inputs] }), Currency);

        CsCheck.Gen.OneOf(Populations.Odd, Populations.Plausible).Holds(
            population => Assert.All(engine.ScoreAll(population).DistinctBy(row => row.Enterprise + row.Period.Year), row =>
            {
                var result = engine.Explain(population.Single(each =>
                    each.Code == row.Enterprise), row.Period, row.Cohort.Norms).Methods["early_warning"];
                Assert.Equal(row[engine.IndexOf("early_warning")].Score, result.Score ?? double.NaN);
                Assert.DoesNotContain(result.Parts, part => part.Points is null && part.Reason is null);
                Assert.NotEmpty(JsonSerializer.Serialize(result, PublicJson.Options));
            }),
            cases: 12);
    }

    [Fact]
    public void No_input_changes_with_the_year_the_currencys_worth_or_statements_over_two_years_old()
    {
        static InputValue[] Inputs(int year, int scale, int years)
        {
            Enterprise[] enterprises =
            [
                .. Enumerable.Range(1, 12).Select(n => Firm($"E{n:00}", [
                    .. Enumerable.Range(0, years).Select(
                        back => At($"{year - back}Q4", $"{Full} net_profit={n * (back + 1)}/12 market_cap={n + back}")),
                ])),
            ];
            var scaled =
                enterprises.Rewritten((_, old) => Populations.Build(item => old.Amounts[item] * (item.IsMoney ? scale : 1), _ => 12));
            return TrainingSet.Of(new(Policy.Default, Currency), scaled, new Dictionary<string, DateOnly>(), 24).Examples[3].Inputs;
        }

        Assert.Equal(Seen(Inputs(2004, 1, 3)), Seen(Inputs(2024, 10, 6)));
        static IEnumerable<double> Seen(InputValue[] readings) =>
            readings.Select(each => (each.Trust == 1 ? each.AmongPeers : each.Value).Rounded());
    }

    [Fact]
    public void A_benchmark_carries_none_of_its_norms_which_would_show_members_sizes()
    {
        var engine = new Engine(Fitted, Currency);
        var members = Peers(Enumerable.Range(1, 25), n => $"{Full} cash={n}").SelectMany(engine.Prepare).ToList();

        Assert.DoesNotContain("early_warning", Benchmark.Of("Ours", engine, [members]).Cohorts.Single().Norms.Keys);
    }

    private static MethodResult Result(string amounts) => Assess(amounts, Fitted).Methods["early_warning"];
}
