using System.Text.Json;
using CsCheck;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Support;

namespace Monitoring.Analysis.Tests.Properties;

public sealed class EnginePropertyTests
{
    private static readonly Engine Engine = new(Policy.Default, Books.Currency);
    private static readonly Gen<Enterprise[]> Any = Gen.OneOf(Populations.Plausible, Populations.Odd);
    private static readonly string[] Unbounded =
        ["altman_1968", "altman_1983", "taffler", "davydova_belikov", "tereshchenko", "altman_1995", "zmijewski"];

    [Fact]
    public void The_order_of_arrival_changes_no_bit() => Any.Select(Gen.Int).Holds(sample =>
    {
        var random = new Random(sample.Item2);
        var shuffled = sample.Item1.OrderBy(_ => random.Next())
            .Select(enterprise => Books.Firm(enterprise.Code, [.. enterprise.Ledger.Statements.OrderBy(_ => random.Next())]));
        var cohorts = shuffled.SelectMany(Engine.Prepare).GroupBy(member => member.Key).ToDictionary(members => members.Key, Engine.Score);

        Assert.All(Engine.ScoreAll(sample.Item1), row => Assert.Equal(row.Cohort.Scores, cohorts[row.Cohort.Key].Scores));
    });

    [Fact]
    public void The_scale_of_amounts_changes_no_score() => Populations.Plausible.Holds(population => AssertSameScores(
        population, population.Rewritten((_, old) => Populations.Build(item => old.Amounts[item] * (item.IsMoney ? 10 : 1), _ => 3))));

    /// <summary>From the fourth quarter on, and a year later for growth: before that, the two annualise different spans.</summary>
    [Fact]
    public void Year_to_date_and_single_quarters_give_the_same_scores() => Populations.Plausible.Holds(population => AssertSameScores(
        population,
        population.Rewritten((ledger, old) => Populations.Build(
            item => item.IsFlow ? Enumerable.Range(0, old.Period.Number)
                .Sum(back => ledger[old.Period - back]!.Amounts[item]) : old.Amounts[item],
            _ => 3 * old.Period.Number)),
        (period, method) => period >= new Quarter(2023, 4) && method != "korobov"));

    [Fact]
    public void A_later_statement_changes_no_earlier_score() => Any.Holds(population =>
    {
        var last = new Quarter(2023, 1);
        var earlier = population.Select(each => Books.Firm(each.Code, [.. each.Ledger.Statements.Where(old => old.Period <= last)]));

        AssertSameScores(population, [.. earlier], (period, _) => period <= last);
    });

    [Fact]
    public void Scores_stay_in_range() => Any.Holds(population => Assert.All(Engine.ScoreAll(population), row =>
    {
        foreach (var (i, method) in Engine.Methods.Index().Where(method => row[method.Index].Score.IsKnown()))
        {
            var (lo, hi) =
                Unbounded.Contains(method.Id) ? (double.MinValue, double.MaxValue) : (method.Id == "financial_potential" ? -1 : 0, 1);
            Assert.InRange(row[i].Score.Rounded(), lo, hi);
            Assert.Equal(method.Grades.Count > 0, row[i].Grade is not null);
        }
    }));

    [Fact]
    public void An_explanation_agrees_with_the_score_row_and_says_why_not() => Any.Holds(
        population => Assert.All(Engine.ScoreAll(population), row =>
        {
            var assessment = Engine.Explain(population.Single(each => each.Code == row.Enterprise), row.Period, row.Cohort.Norms);
            foreach (var (i, method) in Engine.Methods.Index())
            {
                var result = assessment.Methods[method.Id];
                Assert.Equal((method.Id, row[i].Score, row[i].Grade?.Id), (method.Id, result.Score ?? double.NaN, result.Grade));
                Assert.Equal((method.Id, result.Score is null), (method.Id, result.Reason is not null));
                Assert.DoesNotContain(result.Parts, part => part.Points is null && part.Reason is null);
                if (result.Score is { } score && method.Id is "bankruptcy_warning" or "financial_potential" or "ben_dovbnia" or "korobov")
                    Assert.Equal(score, result.Parts.Sum(part => part.Points * part.Weight)!.Value, 1e-9);
            }
        }),
        cases: 20);

    [Fact]
    public void No_statement_however_odd_throws() => Populations.Odd.Holds(population =>
    {
        var rows = Engine.ScoreAll(population);
        foreach (var cohort in rows.GroupBy(row => row.Cohort.Key))
        {
            var report = new CohortReport(Engine, cohort.First().Cohort, cohort.Select(row => row.Member!));
            Assert.NotEmpty(JsonSerializer.Serialize(report.Statistics(), PublicJson.Options));
            Assert.Equal(cohort.Count(), report.Ranking("current_ratio")!.Count);
        }

        foreach (var enterprise in population)
        {
            var (row, statement) = (rows.Last(row => row.Enterprise == enterprise.Code), enterprise.Ledger.Latest!);
            Assert.NotEmpty(JsonSerializer.Serialize(Engine.Explain(enterprise, row.Period, row.Cohort.Norms), PublicJson.Options));
            Assert.Equal(statement.Amounts, Amounts.Parse(statement.Amounts.ToString()));
            var decision = Admission.Decide(new("E", statement), enterprise.Ledger.Without(row.Period), Books.Currency, DateOnly.MaxValue);
            Assert.Equal(decision.Outcome == Outcome.Refused, decision.Findings.Any(finding => finding.Severity == Severity.Refused));
        }
    });

    private static void AssertSameScores(Enterprise[] expected, Enterprise[] actual, Func<Quarter, string, bool>? compared = null)
    {
        var rows = Engine.ScoreAll(expected).ToDictionary(row => (row.Enterprise, row.Period));
        foreach (var row in Engine.ScoreAll(actual))
        {
            foreach (var (i, _) in Engine.Methods.Index().Where(method => compared?.Invoke(row.Period, method.Item.Id) ?? true))
            {
                Assert.Equal(rows[(row.Enterprise, row.Period)][i].Score, row[i].Score, 1e-9);
                Assert.Equal(rows[(row.Enterprise, row.Period)][i].Grade, row[i].Grade);
            }
        }
    }
}
