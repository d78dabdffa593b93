using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Covenants;

public sealed class CovenantTermsTests
{
    /// <summary>Net debt is 300, EBITDA is 100, and finance costs are 25.</summary>
    private const string Borrower =
        "total_assets=1000 current_assets=400 cash=100 equity=500 current_liabilities=200 short_term_debt=100 long_term_debt=300 "
        + "revenue=900/12 operating_profit=70/12 depreciation=30/12 finance_costs=25/12 net_profit=40/12";

    private static readonly CovenantTerms Leverage = new("net_debt_to_ebitda", Max: 3.5m);
    private static readonly CovenantTerms Cover = new("interest_cover", Min: 3);

    [Theory]
    [InlineData("", CovenantState.Near, 1 - (3 / 3.5))]
    [InlineData("cash=102.5", CovenantState.Met, 0.15)]
    [InlineData("cash=50", CovenantState.Near, 0.0)]
    [InlineData("cash=49", CovenantState.Breached, 1 - (3.51 / 3.5))]
    [InlineData("operating_profit=-50/12", CovenantState.Breached, null)]
    [InlineData("operating_profit=-30/12", CovenantState.Breached, null)]
    [InlineData("cash=400", CovenantState.Met, 1.0)]
    [InlineData("cash=400 operating_profit=-50/12", CovenantState.Met, null)]
    [InlineData("current_investments=350 operating_profit=-50/12", CovenantState.Met, null)]
    public void A_max_is_judged_by_how_far_ebitda_may_fall(string changes, CovenantState state, double? headroom) =>
        AssertTest(state, headroom, Test(Leverage, changes));

    [Theory]
    [InlineData("", CovenantState.Met, 0.25)]
    [InlineData("operating_profit=45/12", CovenantState.Near, 0.0)]
    [InlineData("operating_profit=20/12", CovenantState.Breached, -0.5)]
    [InlineData("operating_profit=-30/12", CovenantState.Breached, null)]
    [InlineData("operating_profit=-80/12", CovenantState.Breached, null)]
    [InlineData("finance_costs=0/12", CovenantState.Met, 1.0)]
    [InlineData("finance_costs=0/12 operating_profit=-80/12", CovenantState.Met, null)]
    public void A_min_is_judged_likewise_and_a_negative_value_has_no_share(string changes, CovenantState state, double? headroom) =>
        AssertTest(state, headroom, Test(Cover, changes));

    [Theory]
    [InlineData(0, "net_profit=1/12", CovenantState.Met, 1)]
    [InlineData(0, "net_profit=0/12", CovenantState.Met, 0)]
    [InlineData(-50, "net_profit=-49/12", CovenantState.Met, 1)]
    [InlineData(-50, "net_profit=-51/12", CovenantState.Breached, -1)]
    public void A_bound_of_zero_or_less_has_only_a_distance(int min, string changes, CovenantState state, double distance)
    {
        var test = Test(new("net_profit", Min: min), changes);

        AssertTest(state, headroom: null, test);
        Assert.Equal(distance, test.Distance);
        Assert.Equal(new("net_profit", MoneyMove.Fall, distance, "UAH"), test.MoneyHeadroom);
    }

    [Fact]
    public void A_loss_on_no_equity_is_past_any_min()
    {
        var test = Test(new("return_on_equity", Min: -100), "equity=-5 net_profit=-1/12");

        Assert.Equal(CovenantState.Breached, test.State);
        Assert.Equal(ValueState.UnboundedLow, test.ValueState);
    }

    [Fact]
    public void Headroom_in_money_names_the_amount_that_may_move()
    {
        Assert.Equal(new("ebitda", MoneyMove.Fall, 100 - (300 / 3.5), "UAH"), Test(Leverage).MoneyHeadroom);
        Assert.Equal(new("ebitda", MoneyMove.Fall, -20 - (300 / 3.5), "UAH"), Test(Leverage, "operating_profit=-50/12").MoneyHeadroom);
        Assert.Equal(new("net_debt", MoneyMove.Rise, 350, "UAH"), Test(Leverage, "cash=400").MoneyHeadroom);
        Assert.Equal(new("ebitda", MoneyMove.Fall, 25, "UAH"), Test(Cover).MoneyHeadroom);
        Assert.Equal(new("debt", MoneyMove.Rise, 100, "UAH"), Test(new("debt", Max: 500)).MoneyHeadroom);
        Assert.Null(Test(new("headcount", Min: 10), "headcount=20").MoneyHeadroom);
    }

    [Fact]
    public void An_unknown_item_is_named_and_is_never_a_pass()
    {
        var withoutDebt = At("2024Q4", Without($"{Borrower} cash=400", "depreciation"));

        var test = Leverage.Test(Latest(withoutDebt), ExchangeRates.None(Currency));

        Assert.Equal(CovenantState.Untestable, test.State);
        Assert.Equal(["depreciation"], test.Reason!.Subjects);
        Assert.Equal("not-positive", Test(new("ebitda_margin", Min: 0.1m), "revenue=0/12").Reason!.Code);
    }

    [Theory]
    [InlineData("interest_cover")]
    [InlineData("finance_costs")]
    public void Twelve_months_that_contradict_each_other_are_untestable(string measure)
    {
        var subject = Latest(
            At("2023Q2", $"{Borrower} finance_costs=90/6"), At("2023Q4", Borrower), At("2024Q2", $"{Borrower} finance_costs=10/6"));

        var test = new CovenantTerms(measure, Min: 3).Test(subject, ExchangeRates.None(Currency));

        Assert.Equal(CovenantState.Untestable, test.State);
        Assert.Equal("contradictory", test.Reason!.Code);
    }

    [Fact]
    public void A_quarter_that_is_known_only_from_comparatives_has_no_statement()
    {
        var filed = At("2024Q4", Borrower) with { Comparatives = [new(Quarter.Parse("2023Q4"), Amounts.Parse(Borrower))] };

        var test = Leverage.Test(Latest(filed).YearBefore, ExchangeRates.None(Currency));

        Assert.Equal("There is no statement for 2023Q4.", test.Reason!.Text);
    }

    [Fact]
    public void A_bound_in_another_currency_takes_the_closing_rate_for_a_balance_and_needs_the_average_for_a_flow()
    {
        var rates = ExchangeRates.Of(Currency, [new(new DateOnly(2024, 12, 31), "EUR", 40)]);
        var subject = Latest(At("2024Q4", Borrower));

        var equity = new CovenantTerms("equity", Min: 10) { Currency = "EUR" }.Test(subject, rates);
        var revenue = new CovenantTerms("revenue", Min: 10) { Currency = "EUR" }.Test(subject, rates);

        Assert.Equal(12.5, equity.Value);
        Assert.Equal(new("equity", MoneyMove.Fall, 2.5, "EUR"), equity.MoneyHeadroom);
        Assert.Equal("There is no exchange rate of EUR for 2024Q4.", revenue.Reason!.Text);
    }

    [Fact]
    public void A_waiver_changes_only_a_breach()
    {
        Assert.Equal(CovenantState.Waived, Test(Leverage, "cash=0").UnderWaiver().State);
        Assert.Equal(CovenantState.Near, Test(Leverage).UnderWaiver().State);
    }

    [Fact]
    public void A_yearly_covenant_is_tested_at_its_year_end_within_its_quarters()
    {
        var terms = Leverage with { Frequency = Frequency.Yearly, YearEnd = 2, From = new(2022, 3), To = new(2024, 2) };

        var tested = Enumerable.Range(0, 20).Select(offset => new Quarter(2021, 1) + offset).Where(terms.IsTestedIn);

        Assert.Equal([new(2023, 2), new(2024, 2)], tested);
    }

    [Fact]
    public void Terms_that_could_not_be_tested_are_refused_by_field()
    {
        Assert.Null(Leverage.Fault());
        Assert.Equal("measure", (Leverage with { Measure = "rating" }).Fault()!.Field);
        Assert.Equal("max", (Leverage with { Min = 1 }).Fault()!.Field);
        Assert.Equal("near", (Leverage with { Near = 15 }).Fault()!.Field);
        Assert.Equal("currency", (Leverage with { Currency = "EUR" }).Fault()!.Field);
        Assert.Equal("to", (Leverage with { From = new(2024, 2), To = new(2024, 1) }).Fault()!.Field);
        Assert.Equal("to", (Leverage with { Frequency = Frequency.Yearly, From = new(2024, 1), To = new(2024, 3) }).Fault()!.Field);
    }

    private static CovenantTest Test(CovenantTerms terms, string changes = "") =>
        terms.Test(Latest(At("2024Q4", $"{Borrower} {changes}".Trim())), ExchangeRates.None(Currency));

    private static void AssertTest(CovenantState state, double? headroom, CovenantTest test)
    {
        Assert.Equal(state, test.State);
        Assert.Equal(headroom?.Rounded(), test.Headroom?.Rounded());
    }
}
