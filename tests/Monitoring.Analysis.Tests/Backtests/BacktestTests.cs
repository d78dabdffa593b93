using System.Globalization;
using System.Text.Json;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Backtests;

public sealed class BacktestTests
{
    private const string Ruined = $"{Full} equity=-500 current_liabilities=1350 revenue=100/12 pretax_profit=-900/12 net_profit=-900/12";
    private static readonly Engine Engine = new(Policy.Default, Currency);

    [Theory]
    [InlineData("2020-12-31", 24, null, 0, 1)]
    [InlineData("2021-01-01", 24, "2020Q4", 0, 0)]
    [InlineData("2022-09-30", 24, "2020Q4", 0, 0)]
    [InlineData("2022-10-01", 24, "2022Q3", 0, 0)]
    [InlineData("2024-09-30", 24, "2022Q3", 0, 0)]
    [InlineData("2024-10-01", 24, null, 1, 0)]
    [InlineData("2022-12-31", 3, "2022Q3", 0, 0)]
    [InlineData("2023-01-01", 3, null, 1, 0)]
    public void A_failure_is_observed_at_its_last_statement_before_within_the_horizon(
        string day, int horizon, string? period, int late, int unseen)
    {
        var observations = Observe([Firm("A", At("2020Q4", Full), At("2022Q3", Full))], horizon, ("A", day));

        Assert.Equal(period, observations.All.SingleOrDefault()?.Row.Period.ToString());
        Assert.Equal(new ObservationCounts(period is null ? 0 : 1, 0, late, unseen), observations.Counts);
    }

    [Fact]
    public void A_survivor_is_observed_at_its_last_and_an_unknown_code_is_counted()
    {
        var observations = Observe([Firm("A", At("2020Q4", Full), At("2022Q3", Full))], 24, ("nobody", "2023-01-01"));

        Assert.Equal(
            (new Quarter(2022, 3), new ObservationCounts(0, 1, 0, 1)), (observations.All.Single().Row.Period, observations.Counts));
    }

    [Fact]
    public void A_later_filing_reaches_back_neither_by_comparatives_nor_by_sector()
    {
        var observed = At("2023Q4", Full) with { Sector = "10" };
        var later = At("2024Q4", Full) with { Sector = "41", Comparatives = [new(new(2022, 4), Amounts.Parse(Ruined))] };

        var (alone, followed) = (Row(Firm("A", observed)), Row(Firm("A", observed, later)));

        Assert.Equal("10", followed.Cohort.Key.Cohort);
        Assert.Equal(alone.Cohort.Scores, followed.Cohort.Scores);
        static ScoreRow Row(Enterprise enterprise) => Observe([enterprise], 24, ("A", "2024-06-01")).All.Single().Row;
    }

    [Fact]
    public void Warning_runs_from_the_start_of_the_unbroken_alarm()
    {
        Enterprise[] enterprises =
        [
            Firm("A", At("2023Q1", Ruined), At("2023Q2", Full), At("2023Q3", Ruined), At("2023Q4", Ruined)),
            Firm("B", At("2023Q4", Ruined)), Firm("C", At("2023Q4", Full)), Firm("D", At("2023Q4", Full)),
        ];

        var result =
            Backtest.Of(Observe(enterprises, 24, ("A", "2024-05-01"), ("B", "2024-05-01"), ("C", "2024-05-01"))).Methods["altman_1983"];

        Assert.Equal((2.5, 2 / 3.0, 0), (result.MedianQuartersOfWarning, result.HitRate, result.FalseAlarmRate));
    }

    [Fact]
    public void Altman_is_compared_on_the_rows_that_both_scored()
    {
        Enterprise[] enterprises =
        [
            Firm("A", At("2023Q4", Ruined)), Firm("B", At("2023Q4", Full)),
            Firm("C", At("2023Q4", Without($"{Ruined} cash=0", "market_cap"))),
        ];

        var methods = Backtest.Of(Observe(enterprises, 24, ("A", "2024-05-01"))).Methods;

        Assert.Equal((3, 0.5), (methods["ben_dovbnia"].Scored, methods["ben_dovbnia"].Auc));
        Assert.Equal(new Baseline(2, 1, 1, 1, 0), methods["ben_dovbnia"].Altman["altman_1968"]);
        Assert.Null(methods["ben_dovbnia"].HitRate);
    }

    [Fact]
    public void A_rule_alarms_where_its_alert_would_have_been_open()
    {
        Enterprise[] enterprises =
        [
            Firm("A", At("2023Q2", Ruined), At("2023Q3", Ruined), At("2023Q4", Ruined)),
            Firm("B", At("2023Q3", Full), At("2023Q4", Ruined)),
            Firm("C", At("2023Q4", Full)), Firm("outside", At("2023Q4", Ruined)),
        ];
        RuleTest Rule(string id, Condition condition) => new(id, id, condition, 2, 0.02, code => code != "outside");

        var backtest = Backtest.Of(
            Observe(enterprises, 24, ("A", "2024-05-01"), ("B", "2024-05-01")),
            Rule("debt", new(ConditionKind.Ratio) { Ratio = "leverage", Above = 5 }), Rule("late", new(ConditionKind.Overdue)),
            Rule("gone", new(ConditionKind.Method) { Method = "early_warning", Score = 0.5 }));

        var debt = backtest.Rules.Single().Value;
        Assert.Equal((3, 1, 0.5, 0, 3), (debt.Scored, debt.Auc, debt.HitRate, debt.FalseAlarmRate, debt.MedianQuartersOfWarning));
        Assert.Equal(["late", "gone"], backtest.UntestedRules.Keys);
    }

    [Fact]
    public void A_rule_on_cohorts_sees_no_quarter_after_the_observation()
    {
        Enterprise[] enterprises = [.. Enumerable.Range(0, 10).Select(n => Firm($"E{n}", At("2023Q4", Full), At("2024Q4", Ruined)))];
        var share = new Condition(ConditionKind.CohortShare) { Method = "altman_1983", Share = 0.25 };

        var result =
            Backtest.Of(Observe(enterprises, 24, ("E0", "2024-05-01")), new RuleTest("all", "All", share, 1, 0.02, _ => true)).Rules["all"];

        Assert.Equal((10, 0, 1), (result.Scored, result.HitRate, result.FalseAlarmRate));
    }

    [Fact]
    public void Observing_a_cohort_at_a_time_gives_the_same_backtest_though_some_have_changed_their_sector()
    {
        string[] sectors = ["10.1", "20.1", "30.1"];
        Statement Filed(int firm, string period, int sector) =>
            At(period, firm % 4 == 0 ? Ruined : $"{Full} net_profit={firm}/12") with { Sector = sectors[sector % 3] };
        Enterprise[] enterprises =
        [
            .. Enumerable.Range(0, 45).Select(n => Firm($"E{n}", Filed(n, "2022Q4", n), Filed(n, "2023Q4", n % 5 == 0 ? n + 1 : n))),
        ];
        var failures = Enumerable.Range(0, 10).ToDictionary(n => $"E{2 * n}", n => new DateOnly(2023 + (n % 2), 5, 1));
        RuleTest[] rules =
        [
            new("debt", "Debt", new(ConditionKind.Ratio) { Ratio = "leverage", Above = 5 }, 2, 0.02, _ => true),
            new("share", "Share", new(ConditionKind.CohortShare) { Method = "altman_1983", Share = 0.25 }, 1, 0.02, _ => true),
        ];
        var cancellation = TestContext.Current.CancellationToken;

        var observer = new Observer(Engine, failures, 24);
        var tally = new BacktestTally(Engine, rules);
        foreach (var cohort in sectors.Select(Engine.ParseCohort))
        {
            var prepared = enterprises.Select(enterprise => observer.Prepare(enterprise, cohort.Equals)).OfType<EnterpriseAsFiled>();
            tally.Add(observer.Observe([.. prepared], cohort.Equals, threads: 1, cancellation), cancellation);
        }

        var inParts = tally.Result(observer.Counts, 24, threads: 1, cancellation);
        var atOnce = Backtest.Of(Observations.Of(Engine, enterprises, failures, 24), rules);
        Assert.Equal(new ObservationCounts(10, 35, 0, 0), inParts.Observations);
        Assert.Equal(JsonSerializer.Serialize(atOnce, PublicJson.Options), JsonSerializer.Serialize(inParts, PublicJson.Options));
    }

    private static Observations Observe(Enterprise[] all, int horizon, params (string Code, string Day)[] failures) => Observations.Of(
        Engine, all, failures.ToDictionary(each => each.Code, each => DateOnly.Parse(each.Day, CultureInfo.InvariantCulture)),
        horizon);
}
