using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Figures;

public sealed class FigureTests
{
    [Theory]
    [InlineData("2024Q2=90/12", 90, false)]
    [InlineData("2023Q3=1/3 2023Q4=2/3 2024Q1=4/3 2024Q2=8/3", 15, false)]
    [InlineData("2023Q2=40/6 2023Q4=100/12 2024Q2=55/6", 115, false)]
    [InlineData("2023Q1=10/3 2023Q2=30/3 2023Q4=100/12 2024Q1=20/3 2024Q2=35/3", 115, false)]
    [InlineData("2021Q4=123945/3 2022Q3=394328/12 2022Q4=117154/3", 387537, false)]
    [InlineData("2024Q1=25/3", 100, true)]
    [InlineData("2023Q4=100/12 2024Q3=90/9", 120, true)]
    [InlineData("2022Q1=1/3 2022Q2=1/12 2023Q1=1/12 2023Q2=1/12 2024Q1=1/12 2024Q2=10/3", 40, true)]
    public void A_flow_covers_twelve_months_however_it_was_reported(string reported, int expected, bool annualised)
    {
        var figures = Latest([.. reported.Split(' ').Select(entry => At(entry[..6], $"{Bare} revenue{entry[6..]}"))]).Figures;

        Assert.Equal((expected, annualised), (figures[Item.Revenue], figures.IsAnnualised(Item.Revenue)));
    }

    [Fact]
    public void Each_item_keeps_its_own_span()
    {
        var figures = Latest(At("2024Q2", $"{Bare} revenue=10/3 operating_cash_flow=10/6")).Figures;

        Assert.Equal((40, 20, null), (figures[Item.Revenue], figures[Item.OperatingCashFlow], figures[Item.NetProfit]));
    }

    [Fact]
    public void An_item_that_counts_as_zero_is_no_figure_in_the_steps()
    {
        var figures = Latest(At("2023Q2", Bare), At("2023Q4", Bare), At("2024Q2", $"{Bare} finance_income=6/6")).Figures;

        Assert.Equal(12, figures[Item.FinanceIncome]);
        Assert.Equal(0, Latest(At("2024Q2", Bare)).Figures[Item.FinanceIncome]);
    }

    [Theory]
    [InlineData("liabilities", 450)]
    [InlineData("gross_profit", 500)]
    [InlineData("ebit", 240)]
    [InlineData("working_capital", 300)]
    [InlineData("own_working_capital", 150)]
    [InlineData("a1", 100)]
    [InlineData("a2", 250)]
    [InlineData("a3", 270)]
    [InlineData("a4", 380)]
    [InlineData("p1", 200)]
    [InlineData("p2", 80)]
    [InlineData("p3", 140)]
    [InlineData("p4", 580)]
    public void Derived_figures_follow_their_formulas(string id, int expected) =>
        Assert.Equal(expected, Latest(At("2024Q4", Full)).Figures[Figure.Find(id)!]);

    [Fact]
    public void What_is_not_given_is_derived_where_it_can_be()
    {
        var figures = Latest(At("2024Q4", $"{Bare} equity=702 operating_profit=7/12 pretax_profit=5/12 cost_of_sales=-9/12")).Figures;

        Assert.Equal((400, 0), (figures[Item.NoncurrentAssets], figures[Item.NoncurrentLiabilities]));
        Assert.Equal((7, 9, null), (figures[Derived.Ebit], figures[Item.CostOfSales], figures[Derived.A1]));
    }

    [Theory]
    [InlineData(100, 120, 1.2)]
    [InlineData(100, -50, -0.5)]
    [InlineData(-100, -150, 0.5)]
    [InlineData(-100, -50, 1.5)]
    [InlineData(-100, 100, 3)]
    [InlineData(0, 100, double.NaN)]
    public void Growth_is_against_a_year_before_and_a_deeper_loss_is_below_one(int before, int now, double expected)
    {
        var subject = Latest(
            At("2023Q4", $"net_profit={before}/12"), At("2024Q3", "net_profit=1/12"), At("2024Q4", $"net_profit={now}/12"));

        Assert.Equal(expected, subject.Growth(Item.NetProfit), 12);
    }

    [Fact]
    public void An_unbounded_value_has_no_growth()
    {
        Assert.False(Numbers.Growth(double.PositiveInfinity, 1).IsKnown());
        Assert.False(Numbers.Growth(1, double.NegativeInfinity).IsKnown());
    }

    [Fact]
    public void Comparatives_fill_gaps_item_by_item_and_the_latest_filing_wins()
    {
        var first = WithComparative("2024Q3", "2023Q4", "cash=10 inventories=50");
        var subject = Latest(WithComparative("2024Q4", "2023Q4", "cash=35"), first);

        Assert.Equal((2, 4), (subject.Growth(Item.Cash), subject.Growth(Item.Inventories)));
    }

    [Fact]
    public void A_filed_statement_wins_over_comparatives_even_where_it_is_silent()
    {
        var subject = Latest(At("2023Q4", $"{Bare} cash=70"), WithComparative("2024Q4", "2023Q4", "cash=35 inventories=50"));

        Assert.Equal((1, double.NaN), (subject.Growth(Item.Cash), subject.Growth(Item.Inventories)));
    }

    [Fact]
    public void A_quarter_with_only_comparatives_joins_no_cohort()
    {
        var filed = At("2023Q4", Full);

        Assert.Equal(1, Assess([Firm("A", filed), Firm("B", WithComparative("2024Q4", "2023Q4", Full))]).Peers);
    }

    private static Statement WithComparative(string period, string earlier, string amounts) =>
        At(period, Full) with { Comparatives = [new(Quarter.Parse(earlier), Amounts.Parse(amounts))] };
}
