using System.Text;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Custom;

/// <summary>JSON is written here with single quotes.</summary>
public sealed class CustomMethodTests
{
    private const string Autonomy = "'terms': [{'weight': 1, 'ratio': 'autonomy'}]";

    [Fact]
    public void Altmans_model_entered_as_policy_scores_as_the_built_in_one()
    {
        var engine = new Engine(Read("""
            'terms': [
              {'weight': 0.717, 'numerator': 'current_assets-current_liabilities', 'denominator': 'total_assets'},
              {'weight': 0.847, 'numerator': 'retained_earnings', 'denominator': 'total_assets'},
              {'weight': 3.107, 'numerator': 'ebit', 'denominator': 'total_assets'},
              {'weight': 0.42, 'numerator': 'equity', 'denominator': 'current_liabilities + noncurrent_liabilities'},
              {'weight': 0.998, 'ratio': 'asset_turnover'}],
            'grades': [{'id': 'safe', 'level': 'ok', 'bound': 2.9}, {'id': 'grey', 'level': 'watch', 'bound': 1.23},
              {'id': 'distress', 'level': 'crisis'}]
            """).Value!, Currency);

        Populations.Plausible.Holds(
            population => Assert.All(engine.ScoreAll(population), row =>
            {
                var (own, builtIn) = (row[engine.IndexOf("own")], row[engine.IndexOf("altman_1983")]);
                Assert.Equal((builtIn.Score, builtIn.Grade?.Id), (own.Score, own.Grade?.Id));
            }),
            cases: 5);
        Assert.Contains("own_grade", new ScoreTable(engine.Methods, false).Columns);
    }

    [Theory]
    [InlineData("'constant': 2, " + Autonomy, "", 2.55)]
    [InlineData("'constant': 99.45, 'log': 'log10', " + Autonomy, "", 2)]
    [InlineData("'constant': 0.45, 'log': 'ln', " + Autonomy, "", 0)]
    [InlineData("'terms': [{'weight': 2, 'numerator': 'total_assets', 'log': 'log10'}]", "", 6)]
    [InlineData("'terms': [{'weight': 2, 'ratio': 'current_ratio', 'max': 3}]", "current_liabilities=0", 6)]
    [InlineData("'terms': [{'weight': 1, 'ratio': 'autonomy', 'min': 0.01, 'log': 'log10'}]", "equity=-5", -2)]
    public void The_score_is_a_constant_plus_a_weighted_sum(string fields, string change, double expected) =>
        Assert.Equal(expected, Result(fields, change).Score!.Value, 12);

    [Theory]
    [InlineData("'terms': [{'weight': 1, 'ratio': 'current_ratio'}]", "current_liabilities=0", "current_liabilities is 0 or less.")]
    [InlineData("'terms': [{'weight': 1, 'numerator': 'cash', 'denominator': 'equity'}]", "equity=0", "equity is 0 or less.")]
    [InlineData("'terms': [{'weight': 1, 'numerator': 'equity', 'log': 'ln'}]", "equity=0", "equity is 0 or less.")]
    [InlineData("'constant': -1, 'log': 'ln', " + Autonomy, "", "The sum under the logarithm is 0 or less.")]
    public void What_cannot_be_computed_has_a_reason(string fields, string change, string reason) =>
        Assert.Equal((null, reason), (Result(fields, change).Score, Result(fields, change).Reason));

    [Fact]
    public void A_bare_amount_is_unknown_in_another_currency() => Assert.Equal(
        "other-currency",
        Assess([Firm("E", At("2024Q4", Full) with { Currency = "EUR" })], Read("'terms': [{'weight': 1, 'numerator': 'cash'}]").Value)
            .Methods["own"].ReasonCode);

    [Theory]
    [InlineData(500, "A")]
    [InlineData(501, "B+")]
    public void Where_lower_is_better_the_score_changes_sign_and_the_bound_is_the_formulas(int equity, string grade)
    {
        var result = Result(
            Autonomy
                + ", 'direction': 'lower_is_better', 'grades': [{'id': 'A', 'level': 'ok', 'bound': 0.5}, {'id': 'B+', 'level': 'crisis'}]",
            $"equity={equity}");

        Assert.Equal((-equity / 1000.0, equity / 1000.0, grade), (result.Score, result.Basis["value"], result.Grade));
    }

    [Theory]
    [InlineData("higher_is_better", 1, "equity=-5", -2)]
    [InlineData("higher_is_better", -1, "equity=-5", -9)]
    [InlineData("lower_is_better", 1, "equity=-5", -9)]
    [InlineData("lower_is_better", -1, "equity=-5", -2)]
    [InlineData("higher_is_better", 1, "equity=0", 9)]
    [InlineData("higher_is_better", 1, "equity=55", 3)]
    public void A_denominator_below_zero_can_be_the_worst_case_and_one_of_zero_the_best(
        string direction, int weight, string change, double expected)
    {
        foreach (var value in new[] { "'ratio': 'return_on_equity'", "'numerator': 'net_profit', 'denominator': 'equity'" })
        {
            var term = $"'weight': {weight}, {value}, 'min': -2, 'max': 9, 'negative_denominator': 'worst', 'zero_denominator': 'best'";

            Assert.Equal(expected, Result($"'direction': '{direction}', 'terms': [{{{term}}}]", change).Score);
        }
    }

    [Fact]
    public void A_numerator_that_was_not_reported_is_no_worst_case()
    {
        var policy = Read("'terms': [{'weight': -1, 'ratio': 'debt_to_equity', 'max': 9, 'negative_denominator': 'worst'}]").Value;

        Assert.Equal("not-given", Assess($"{Bare} equity=-5", policy).Methods["own"].ReasonCode);
    }

    [Fact]
    public void The_score_table_gives_a_lower_is_better_value_in_its_own_sign()
    {
        var engine = new Engine(Read(Autonomy + ", 'direction': 'lower_is_better'").Value!, Currency);
        var table = new ScoreTable(engine.Methods, withRatios: false);
        var row = engine.ScoreAll([Firm("E", At("2024Q4", Full))])[0];
        var csv = new StringBuilder();

        table.AppendCsv(csv, row);

        var cells = table.Columns.Zip(csv.ToString().TrimEnd().Split(',')).ToDictionary();
        Assert.Equal(("-0.55", "0.55"), (cells["own"], cells["own.value"]));
        Assert.Equal(("benchmark", 0.55), (table.Columns[table.ReleasedCount - 1], table.ValuesOf(row)[^2]));
    }

    [Theory]
    [InlineData("'terms': [{'weight': 1, 'ratio': 'leverage', 'negative_denominator': 'worst'}]", "terms[0].negative_denominator")]
    [InlineData("'terms': [{'weight': 1, 'numerator': 'cash', 'min': 0, 'zero_denominator': 'worst'}]", "terms[0].zero_denominator")]
    [InlineData("'terms': []", "terms")]
    [InlineData("'terms': [{'ratio': 'autonomy'}]", "terms[0].weight")]
    [InlineData("'terms': [{'weight': 1e300, 'ratio': 'autonomy'}]", "terms[0].weight")]
    [InlineData("'terms': [{'weight': 1}]", "terms[0]")]
    [InlineData("'terms': [{'weight': 1, 'ratio': 'autonomy', 'denominator': 'cash'}]", "terms[0]")]
    [InlineData("'terms': [{'weight': 1, 'ratio': 'cash'}]", "terms[0].ratio")]
    [InlineData("'terms': [{'weight': 1, 'numerator': 'cash * 2'}]", "terms[0].numerator")]
    [InlineData("'terms': [{'weight': 1, 'numerator': 'cash', 'denominator': 'equity -'}]", "terms[0].denominator")]
    [InlineData("'terms': [{'weight': 1, 'numerator': ''}]", "terms[0].numerator")]
    [InlineData("'terms': [{'weight': 1, 'ratio': 'autonomy', 'min': 2, 'max': 1}]", "terms[0].max")]
    [InlineData(Autonomy + ", 'grades': [{'id': 'a', 'level': 'ok'}, {'id': 'b', 'level': 'ok'}]", "grades[0].bound")]
    [InlineData(Autonomy + ", 'grades': [{'id': '=1,2', 'level': 'ok', 'bound': 1}, {'id': 'b', 'level': 'ok'}]", "grades[0].id")]
    [InlineData(Autonomy + ", 'grades': [{'id': 'a', 'level': 'crisis', 'bound': 1}, {'id': 'b', 'level': 'ok'}]", "grades[1].level")]
    [InlineData(
        Autonomy
            + ", 'grades': [{'id': 'a', 'level': 'ok', 'bound': 1}, {'id': 'b', 'level': 'ok', 'bound': 1}, {'id': 'c', 'level': 'ok'}]",
        "grades[1].bound")]
    public void A_fault_is_refused_by_its_field(string fields, string field) =>
        Assert.Equal($"methods[0].{field}", Read(fields).Findings.Single().Field);

    [Theory]
    [InlineData("taffler")]
    [InlineData("early_warning")]
    [InlineData("autonomy")]
    [InlineData("period")]
    [InlineData("taffler_grade")]
    [InlineData("My method")]
    public void An_id_must_make_a_column_of_its_own(string id) => Assert.Equal("methods[0].id", Read(Autonomy, id).Findings.Single().Field);

    private static Checked<Policy> Read(string fields, string id = "own") =>
        PolicyJson.Read(Encoding.UTF8.GetBytes($"{{'methods': [{{'id': '{id}', 'name': 'Our own', {fields}}}]}}".Replace('\'', '"')));

    private static MethodResult Result(string fields, string change) =>
        Assess($"{Full} {change}", PolicyJson.ReadStored(PolicyJson.Write(Read(fields).Value!))).Methods["own"];
}
