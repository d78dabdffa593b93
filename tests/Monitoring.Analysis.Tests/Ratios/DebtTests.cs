using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Ratios;

public sealed class DebtTests
{
    private const string Balance = "total_assets=1000 current_assets=400 cash=100 equity=500 current_liabilities=200 short_term_debt=100";
    private const string Borrower =
        $"{Balance} long_term_debt=300 revenue=900/12 operating_profit=70/12 depreciation=30/12 finance_costs=25/12 net_profit=40/12";

    [Theory]
    [InlineData("net_debt_to_ebitda", 3)]
    [InlineData("debt_to_equity", 0.8)]
    [InlineData("interest_cover", 4)]
    [InlineData("debt_service_cover", 0.8)]
    [InlineData("ebitda_margin", 1.0 / 9)]
    [InlineData("equity_multiplier", 2)]
    public void A_borrowers_ratios_are_those_worked_by_hand(string ratio, double expected) =>
        Assert.Equal(expected, Assess(Borrower).Ratios[ratio].Value!.Value, 9);

    [Theory]
    [InlineData("operating_profit=-50/12", "net_debt_to_ebitda", ValueState.UnboundedHigh)]
    [InlineData("operating_profit=-50/12 cash=400", "net_debt_to_ebitda", ValueState.Unknown)]
    [InlineData("equity=-10", "debt_to_equity", ValueState.UnboundedHigh)]
    [InlineData("equity=-10", "equity_multiplier", ValueState.UnboundedHigh)]
    [InlineData("finance_costs=0/12", "interest_cover", ValueState.UnboundedHigh)]
    [InlineData("revenue=0/12 operating_profit=-50/12", "ebitda_margin", ValueState.UnboundedLow)]
    public void A_denominator_of_zero_or_less_gives_the_end_of_the_scale(string changes, string ratio, ValueState expected) =>
        Assert.Equal(expected, Assess($"{Borrower} {changes}").Ratios[ratio].State);

    [Fact]
    public void Long_term_debt_that_is_not_given_is_zero_only_without_noncurrent_liabilities()
    {
        Assert.Null(Assess(Balance).Figures["debt"]);
        Assert.Equal("Not given: long_term_debt.", Assess(Balance).Ratios["debt_to_equity"].Reason);
        Assert.Equal(100, Assess($"{Balance} equity=800").Figures["debt"]);
    }

    [Fact]
    public void A_year_of_costs_below_zero_leaves_the_ratios_that_use_it_unknown()
    {
        var firm = Firm("A", Quarters());

        var ratios = Assess([firm]).Ratios;

        Assert.Equal("contradictory", ratios["interest_cover"].ReasonCode);
        Assert.Equal(ValueState.Unknown, ratios["debt_service_cover"].State);
        Assert.Equal(ValueState.Known, ratios["net_debt_to_ebitda"].State);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Whichever_statement_comes_last_is_flagged_for_a_year_below_zero(int last)
    {
        var statements = Quarters();
        var ledger = Ledger.Of(statements.Where((_, index) => index != last));

        var finding = Assert.Single(Decide(statements[last], ledger).Findings, found => found.Code != "falling-total");

        Assert.Equal(("negative-twelve-months", "finance_costs", "-10"), (finding.Code, finding.Field, finding.Value));
        Assert.Contains("2024Q1", finding.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Filing_again_only_to_add_long_term_debt_restates_and_raises_no_flag()
    {
        const string Odd = $"{Balance} inventories=-5";
        var ledger = Ledger.Of([At("2024Q4", Odd)]);

        var added = Decide(At("2024Q4", $"{Odd} long_term_debt=300"), ledger);
        var changed = Decide(At("2024Q4", $"{Odd} long_term_debt=300 cash=90"), ledger);

        Assert.Equal(Outcome.Restated, added.Outcome);
        Assert.Equal(300, added.Statement!.Amounts[Item.LongTermDebt]);
        Assert.Empty(added.Findings);
        Assert.Equal("negative-item", Assert.Single(changed.Findings).Code);
    }

    [Fact]
    public void Added_columns_come_after_all_those_of_the_first_release()
    {
        var table = new ScoreTable(new Engine(Policy.Default, Currency).Methods, withRatios: true);

        Assert.Equal(2 + (2 * 14) + 49 + 3, table.ReleasedCount);
        Assert.Equal(["labour_intensity", "cohort", "peers", "benchmark"], table.Columns.Take(table.ReleasedCount).TakeLast(4));
        Assert.Equal(["equity_multiplier", "flags"], table.Columns.TakeLast(2));
    }

    /// <summary>The first quarter of 2023 had more finance costs than the whole of that year.</summary>
    private static Statement[] Quarters() =>
    [
        At("2023Q1", $"{Borrower} finance_costs=40/3"), At("2023Q4", Borrower), At("2024Q1", $"{Borrower} finance_costs=5/3"),
    ];

    private static Decision Decide(Statement statement, Ledger ledger) =>
        Admission.Decide(new("A", statement), ledger, Currency, DateOnly.MaxValue);
}
