using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Tests.Rules;

public sealed class GaugeTests
{
    private const string Warning = "bankruptcy_warning";

    private static readonly Engine Engine = new(Policy.Default, "UAH");

    [Theory]
    [InlineData(Warning, Level.Crisis, 0.4, "critical", Signal.Holds)]
    [InlineData(Warning, Level.Crisis, 0.419, "unsatisfactory", Signal.Near)]
    [InlineData(Warning, Level.Crisis, 0.42, "unsatisfactory", Signal.Clear)]
    [InlineData(Warning, Level.Crisis, double.NaN, null, Signal.Unknown)]
    [InlineData(Warning, Level.Watch, 0.1, "critical", Signal.Holds)]
    [InlineData(Warning, Level.Watch, 0.8, "stable", Signal.Near)]
    [InlineData("stability_3", Level.Crisis, 1.0 / 3, "unstable", Signal.Clear)]
    [InlineData("ben_dovbnia", Level.Watch, 1, "meets-norms", Signal.Clear)]
    [InlineData("life_cycle", Level.Crisis, 0.9, "decline", Signal.Holds)]
    [InlineData("life_cycle", Level.Crisis, 0.1, "early", Signal.Lapsed)]
    [InlineData("dynamic_normative", Level.Crisis, 0.26, "drifting", Signal.Near)]
    [InlineData("dynamic_normative", Level.Watch, 0.9, "on-track", Signal.Lapsed)]
    public void A_level_is_read_with_its_margin(string method, Level level, double score, string? grade, Signal expected) => Assert.Equal(
        expected, Read(new(ConditionKind.Method) { Method = method, Level = level }, Row("2024Q4", (method, score, grade))).Latest.Signal);

    [Theory]
    [InlineData(0.99, Signal.Holds)]
    [InlineData(0.995, Signal.Near)]
    [InlineData(1, Signal.Clear)]
    public void The_top_of_a_scale_is_clear_though_the_margin_asks_for_more(double score, Signal expected) => Assert.Equal(
        expected, Read(new(ConditionKind.Method) { Method = Warning, Score = 0.99 }, Row("2024Q4", (Warning, score, null))).Latest.Signal);

    [Theory]
    [InlineData("2023Q4", 0.65, Signal.Holds)]
    [InlineData("2023Q4", 0.651, Signal.Near)]
    [InlineData("2023Q4", 0.67, Signal.Clear)]
    [InlineData("2024Q1", 0.1, Signal.Unknown)]
    public void A_fall_is_measured_against_exactly_a_year_before(string earlier, double score, Signal expected)
    {
        var fall = new Condition(ConditionKind.Fall) { Method = Warning, By = 0.25, Over = Interval.Year };
        Assert.Equal(expected, Read(fall, Row(earlier, (Warning, 0.9, null)), Row("2024Q4", (Warning, score, null))).Latest.Signal);
    }

    [Fact]
    public void A_method_that_loses_its_score_has_not_recovered_but_one_that_never_had_one_holds_nothing_back()
    {
        var several = new Condition(ConditionKind.Several) { Methods = [Warning, "taffler", "life_cycle"], AtLeast = 2 };
        var both = Row("2024Q3", (Warning, 0.1, "critical"), ("taffler", 0, "distress"));
        Assert.Equal(Signal.Holds, Read(several, both).Latest.Signal);
        Assert.Equal(Signal.Unknown, Read(several, both, Row("2024Q4", (Warning, 0.1, "critical"))).Latest.Signal);
        Assert.Equal(Signal.Lapsed, Read(several, both, Row("2024Q4", (Warning, 0.1, "critical"), ("taffler", 1, "safe"))).Latest.Signal);
    }

    [Theory]
    [InlineData("2024Q3 2024Q4", 2, true)]
    [InlineData("2024Q3 2024Q4", 3, false)]
    [InlineData("2024Q2 2024Q4", 2, false)]
    [InlineData("2023Q4 2024Q4", 5, true)]
    [InlineData("2022Q4 2024Q4", 2, false)]
    public void A_run_is_of_consecutive_quarters_or_years(string periods, int quarters, bool holds) => Assert.Equal(
        holds,
        new Readings([.. periods.Split(' ').Select(period => new Reading(Quarter.Parse(period), Signal.Holds))]).HasHeldFor(quarters));

    [Theory]
    [InlineData(Frequency.Quarterly, "2024Q2", "2024Q3", "2024-10-30")]
    [InlineData(Frequency.Quarterly, "2024Q3", "2024Q4", "2025-02-28")]
    [InlineData(Frequency.Yearly, "2024Q2", "2024Q4", "2025-02-28")]
    [InlineData(Frequency.Yearly, "2023Q2 2024Q2", "2025Q2", "2025-08-28")]
    public void The_calendar_names_the_next_statement_and_its_day(Frequency frequency, string filed, string period, string due) =>
        Assert.Equal(
        new(Quarter.Parse(period), DateOnly.Parse(due, null)),
        new FilingCalendar(30, 59, frequency).After("E", [.. filed.Split(' ').Select(Quarter.Parse)]).First());

    /// <summary>It also checks that the latest reading is the same when it is asked for alone.</summary>
    private static Readings Read(Condition condition, params ScoreRow[] rows)
    {
        var gauge = new Gauge(condition, Engine);
        var readings = gauge.Read(rows);
        Assert.Equal(readings.Latest, gauge.ReadLatest(rows));
        return readings;
    }

    private static ScoreRow Row(string period, params (string Method, double Score, string? Grade)[] verdicts)
    {
        var (scores, grades) = (Enumerable.Repeat(double.NaN, Engine.Methods.Count).ToArray(), new byte[Engine.Methods.Count]);
        foreach (var (id, score, grade) in verdicts)
        {
            var (place, method) = (Engine.IndexOf(id), Engine.Methods[Engine.IndexOf(id)]);
            (scores[place], grades[place]) = (score, (byte)(method.IndexOf(method.Grades.FirstOrDefault(known => known.Id == grade)) + 1));
        }

        return new CohortScores(new CohortKey("10", Quarter.Parse(period)), Engine.Methods, ["E"], scores, grades, new(1, [])).Row(0);
    }
}
