using System.Text;
using Monitoring.Analysis;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Warning;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Learning.Tests;

/// <summary>One model, fitted on seeded statements of listed bakeries, and then used on statements.</summary>
public sealed class FittedModelTests
{
    private static readonly Quarter Now = new(2024, 4);
    private static readonly Enterprise[] Sample = [.. Enumerable.Range(0, 300).Select(Bakery)];
    private static readonly Dictionary<string, DateOnly> Failures =
        Sample.Where(HasFailed).ToDictionary(enterprise => enterprise.Code, _ => new DateOnly(2025, 6, 1));

    private static readonly WarningModel Model = FitAndReadBack();
    private static readonly Engine Engine = new(Policy.Default.WithModel(Model), "UAH");

    /// <summary>Each is what one unit of harm does to the items. Total assets stay, and so does the balance.</summary>
    private static readonly Dictionary<string, (Item Item, int Sign)[]> Harms = new()
    {
        ["less revenue"] = [(Revenue, -1)],
        ["higher costs"] = [(CostOfSales, 1)],
        ["less operating profit"] = [(OperatingProfit, -1)],
        ["less net profit"] = [(NetProfit, -1)],
        ["more interest"] = [(FinanceCosts, 1)],
        ["less cash flow"] = [(OperatingCashFlow, -1)],
        ["a lower market value"] = [(MarketCap, -1)],
        ["less retained"] = [(RetainedEarnings, -1)],
        ["cash turned into stock"] = [(Cash, -1), (Inventories, 1)],
        ["cash turned into buildings"] = [(Cash, -1), (CurrentAssets, -1)],
        ["debt falling due"] = [(LongTermDebt, -1), (ShortTermDebt, 1), (CurrentLiabilities, 1)],
        ["equity replaced by short debt"] = [(Equity, -1), (ShortTermDebt, 1), (CurrentLiabilities, 1)],
        ["equity replaced by long debt"] = [(Equity, -1), (LongTermDebt, 1)],
    };

    public static TheoryData<string> HarmNames => [.. Harms.Keys];

    [Theory]
    [MemberData(nameof(HarmNames))]
    public void A_worse_figure_never_lowers_the_risk(string harm)
    {
        var random = new Random(5);
        var method = Engine.IndexOf("early_warning");
        for (var round = 0; round < 30; round++)
        {
            // Some are scored alone and some among peers, and every third has no market value, so both sets of curves are tried.
            var own = Bakery(1000 + round);
            if (round % 3 == 0)
                own = Changed(own, amounts => amounts.Replacing(item => item == MarketCap, Amounts.Empty));
            var peers = Sample[..(round % 2 * 14)];
            var size = random.Next(1, 50);
            var harmed = Changed(own, amounts => Harmed(amounts, Harms[harm], size));

            Assert.True(ScoreOf(harmed).IsAtMost(ScoreOf(own)), $"{own.Code} rose with {size} of {harm}.");

            double ScoreOf(Enterprise enterprise) =>
                Engine.ScoreAll([.. peers, enterprise]).Last(row => row.Enterprise == own.Code)[method].Score;
        }
    }

    [Fact]
    public void It_learns_from_the_rating_and_beats_guessing_with_or_without_market_values()
    {
        Assert.Contains(Model.Inputs, input => input.Id == "rating" && input.Curve[0] > input.Curve[^1]);
        Assert.True(Model.Fit.BeatsGuessing);
        Assert.InRange(Model.Fit.Fallback!.Auc!.Value, 0.6, Model.Fit.CrossValidated.Auc!.Value);
    }

    [Fact]
    public void An_enterprise_of_the_sample_gets_no_warning() => Assert.Equal(["sample-base-rate"], Assess(Sample[0]).Notes);

    [Fact]
    public void One_with_no_market_value_is_scored_by_the_fallback_and_warned_of()
    {
        var result = Assess(Changed(Sample[0], amounts => amounts.Replacing(item => item == MarketCap, Amounts.Empty)));

        Assert.Equal(["fallback-model", "sample-base-rate", "unlike-inputs"], result.Notes);
        Assert.DoesNotContain(result.Parts, part => part.Group is "market" or "size");
    }

    [Fact]
    public void Another_sector_another_currency_and_values_beyond_the_sample_are_each_warned_of()
    {
        var inEuros = Ledger.Of(Sample[0].Ledger.Statements.Select(statement => statement with { Currency = "EUR" }));
        var ruined = Changed(Sample[0], amounts => Harmed(amounts, [.. Harms.Values.SelectMany(harm => harm)], 5000));

        Assert.Contains("unlike-sector", Assess(Sample[0] with { Sector = "64.19" }).Notes);
        Assert.Contains("unlike-currency", Assess(Sample[0] with { Ledger = inEuros }).Notes);
        Assert.Contains("unlike-values", Assess(ruined).Notes);
    }

    [Theory]
    [InlineData("10.71", false)]
    [InlineData("64.19", true)]
    public void A_backtest_says_when_most_enterprises_are_unlike_the_sample_and_counts_failures_by_grade(string sector, bool isUnlike)
    {
        var enterprises = Array.ConvertAll(Sample, enterprise => enterprise with { Sector = sector });

        var result = Backtest.Of(Observations.Of(Engine, enterprises, Failures, 24)).Methods["early_warning"];

        Assert.Equal(isUnlike, result.Notes.Contains("unlike-sample"));
        Assert.Equal((300, Failures.Count), (result.Grades.Sum(grade => grade.Observed), result.Grades.Sum(grade => grade.Failures)));
        Assert.True(result.Grades[0].FailedShare < result.Grades[^1].FailedShare);
    }

    private static WarningModel FitAndReadBack()
    {
        var model = Fitter.Fit(TrainingSet.Of(new Engine(Policy.Default, "UAH"), Sample, Failures, 24), seed: 1, baseRate: null).Model!;
        return ModelJson.Read(Encoding.UTF8.GetBytes(ModelJson.Write(model))).Value!;
    }

    private static Enterprise Bakery(int number)
    {
        var random = new Random(number);
        return new Enterprise($"B{number:0000}", Ledger.Of([Year(Now.YearBefore), Year(Now)]));

        Statement Year(Quarter period)
        {
            var text = FormattableString.Invariant($"""
                total_assets=1000 current_assets={random.Next(400, 700)} cash={random.Next(50, 100)} inventories={random.Next(150)}
                receivables={random.Next(150)} equity={random.Next(-200, 500)} retained_earnings={random.Next(-500, 300)}
                current_liabilities={random.Next(150, 400)} short_term_debt={random.Next(150)} long_term_debt={random.Next(50, 100)}
                market_cap={random.Next(50, 2000)} revenue={random.Next(800, 2000)}/12 cost_of_sales={random.Next(700, 1200)}/12
                operating_profit={random.Next(-100, 200)}/12 net_profit={random.Next(-150, 150)}/12 depreciation={random.Next(60)}/12
                finance_costs={random.Next(40)}/12 operating_cash_flow={random.Next(-50, 200)}/12
                """).ReplaceLineEndings(" ");
            return new Statement(period, Amounts.Parse(text)) { Currency = "UAH", Sector = "10.71" };
        }
    }

    /// <summary>Those with little equity, profit and market value fail. Against all sense, so do those with most revenue.</summary>
    private static bool HasFailed(Enterprise enterprise)
    {
        var amounts = enterprise.Ledger.Latest!.Amounts;
        return amounts[Equity] + (2 * amounts[NetProfit]) + amounts[MarketCap] < 700 || amounts[Revenue] > 1900;
    }

    private static Amounts Harmed(Amounts amounts, (Item Item, int Sign)[] harm, int size)
    {
        var changes = new AmountsBuilder();
        foreach (var (item, sign) in harm.Where(change => amounts.Has(change.Item)))
            changes.Set(item, amounts[item]!.Value + (sign * size), 12);
        return amounts.OverlaidWith(changes.Build());
    }

    private static Enterprise Changed(Enterprise enterprise, Func<Amounts, Amounts> change)
    {
        var latest = enterprise.Ledger.Latest!;
        return enterprise with { Ledger = enterprise.Ledger.With(latest with { Amounts = change(latest.Amounts) }) };
    }

    private static MethodResult Assess(Enterprise enterprise)
    {
        var row = Engine.ScoreAll([enterprise, .. Sample[1..20]]).Last(row => row.Enterprise == enterprise.Code);
        return Engine.Explain(enterprise, Now, row.Cohort.Norms).Methods["early_warning"];
    }
}
