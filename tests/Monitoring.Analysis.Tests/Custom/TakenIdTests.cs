using System.Text;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Custom;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using Monitoring.Analysis.Warning;
using Monitoring.Analysis.WhatIf;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Custom;

/// <summary>
/// A tenant's own method whose id is also built in. A stored policy is read without checks, so one that names a method of this
/// release puts the engine exactly where a later release's new id will put it.
/// </summary>
public sealed class TakenIdTests
{
    private static readonly Enterprise[] Population = Panels.Of(12, ["10"]);

    public static TheoryData<string> BuiltInIds { get; } =
        [.. Method.BuiltInFor(Policy.Default).Select(method => method.Id), EarlyWarning.MethodId];

    [Theory]
    [MemberData(nameof(BuiltInIds))]
    public void The_tenants_method_keeps_its_id_and_no_other_score_changes(string id)
    {
        var (usual, taken) = (Assess(Population), Assess(Population, Stored(id)));

        Assert.Equal(taken.Ratios["autonomy"].Value, taken.Methods[id].Score);
        Assert.Equal(usual.Methods.Keys.Except([id]).Append(id), taken.Methods.Keys);
        Assert.All(usual.Methods.Keys.Except([id]), other => Assert.Equal(Mark.Of(usual.Methods[other]), Mark.Of(taken.Methods[other])));
        Assert.Equal(id == Target.Method, Target.For(taken).Count == 0);
    }

    [Theory]
    [MemberData(nameof(BuiltInIds))]
    [InlineData("leverage")]
    public void Rules_rankings_and_statistics_read_the_tenants_method(string id)
    {
        var engine = new Engine(Stored(id), Currency);
        var rows = engine.ScoreAll(Population).Where(row => row.Period.Year == 2024).ToList();
        var report = new CohortReport(engine, rows[0].Cohort, rows.Select(row => row.Member!));
        var gauge = new Gauge(new(ConditionKind.Method) { Method = id, Score = 0.5 }, engine);

        Assert.Equal(-1, engine.IndexOfBuiltIn(id));
        Assert.Equal(rows[0].Member![Ratio.Autonomy], gauge.Read([rows[0]]).Latest.Value);
        Assert.Equal(report.Ranking("autonomy"), report.Ranking(id));
        Assert.Equal(report.Statistics().Ratios["autonomy"].Median, report.Statistics().Methods[id].Median);
    }

    [Theory]
    [InlineData("taffler", null)]
    [InlineData("leverage", "built_in.leverage")]
    [InlineData("benchmark", "built_in.benchmark")]
    public void The_score_table_gives_the_column_to_the_tenants_method(string id, string? displaced)
    {
        var engine = new Engine(Stored(id), Currency);
        var table = new ScoreTable(engine.Methods, withRatios: true);
        var csv = new StringBuilder();
        table.AppendCsv(csv, engine.ScoreAll([Firm("E", At("2024Q4", Full))])[0]);
        var cells = table.Columns.Zip(csv.ToString().Split(',')).ToDictionary();

        Assert.Equal("0.55", cells[id]);
        Assert.Equal(displaced, table.Columns.SingleOrDefault(name => name.Contains('.', StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("taffler")]
    [InlineData("early_warning")]
    public void A_model_never_takes_the_tenants_score_for_the_built_in_one(string id)
    {
        static double[] Inputs(Policy policy)
        {
            var failures = new Dictionary<string, DateOnly> { ["E000"] = new(2024, 6, 1) };
            var examples = TrainingSet.Of(new(policy, Currency), Population, failures, 12).Examples;
            return Array.ConvertAll(examples[0].Inputs, input => input.Value);
        }

        var expected = Inputs(Policy.Default).Select((value, input) => WarningInput.All[input].Id == id ? Numbers.Unknown : value);

        Assert.Equal(expected, Inputs(Stored(id)));
    }

    [Theory]
    [InlineData("rating")]
    [InlineData("nbu_351")]
    [InlineData("capital_tests")]
    [InlineData("altman_1995")]
    [InlineData("zmijewski")]
    [InlineData("debt_to_equity")]
    [InlineData("interest_cover")]
    public void A_policy_may_take_an_id_that_is_not_reserved_and_be_saved_again(string id)
    {
        var read = PolicyJson.Read(PolicyJson.ToElement(Stored(id)));

        Assert.Empty(read.Findings);
        Assert.Equal(0.55, Assess(Full, read.Value).Methods[id].Score);
    }

    [Fact]
    public void The_reserved_ids_are_refused_and_never_grow()
    {
        Assert.Equal(73, ReservedIds.All.Count);
        Assert.All(ReservedIds.All, id => Assert.True(PolicyJson.Read(PolicyJson.ToElement(Stored(id))).IsRefused));
    }

    private static Policy Stored(string id) =>
        PolicyJson.ReadStored($$"""{"methods": [{"id": "{{id}}", "name": "Our own", "terms": [{"weight": 1, "ratio": "autonomy"}]}]}""");
}
