using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;

namespace Monitoring.Import.Tests;

public sealed class SecTests
{
    private const string Start = "2024-01-01";
    private const string End = "2024-12-31";

    [Fact]
    public void A_statement_needs_both_totals_and_is_filed_under_the_ten_digit_code()
    {
        var loaded = new Facts().Balance(End).Instant("Assets", "2023-12-31", 900).Load(new() { Sector = "47.52", Unit = 1000 });

        Assert.Equal("0000004242", loaded.Enterprises[0].Code);
        Assert.Equal(("USD", "Invented Inc.", "47.52"), (loaded.Only().Currency, loaded.Only().Name, loaded.Only().Sector));
        Assert.Equal(1000, loaded.Only().Amounts[Item.TotalAssets]);
    }

    [Theory]
    [InlineData(117, 117)]
    [InlineData(2, 117)]
    [InlineData(40, 155)]
    public void Current_maturities_that_are_within_the_notes_payable_count_once(int notes, int expected)
    {
        var facts = new Facts().Balance(End).Instant("ShortTermBankLoansAndNotesPayable", End, notes)
            .Instant("LongTermDebtCurrent", End, 115).Instant("NotesAndLoansPayableCurrent", End, 2);

        Assert.Equal(expected, facts.Load().Only().Amounts[Item.ShortTermDebt]);
    }

    [Fact]
    public void Twelve_months_come_from_a_quarter_and_a_fiscal_year_under_changing_tags()
    {
        var facts = new Facts().Balance("2021-12-25").Balance("2022-09-24").Balance("2022-12-31")
            .Flow("SalesRevenueNet", "2021-09-26", "2021-12-25", 120).Flow("Revenues", "2021-09-26", "2022-09-24", 400)
            .Flow("Revenues", "2022-06-26", "2022-09-24", 90).Flow("Revenues", "2020-09-27", "2022-09-24", 770)
            .Flow("RevenueFromContractWithCustomerExcludingAssessedTax", "2022-09-25", "2022-12-31", 110);

        Assert.Equal(110 + 400 - 120, facts.Load().Assess("2022Q4").Figures["revenue"]);
    }

    [Theory]
    [InlineData("LongTermDebtNoncurrent", 150)]
    [InlineData("LongTermDebtAndCapitalLeaseObligations", 150)]
    [InlineData("LongTermLineOfCredit", 150)]
    [InlineData("LongTermDebt", null)]
    public void Long_term_debt_is_read_only_from_tags_that_leave_out_current_maturities(string tag, int? expected) =>
        Assert.Equal(expected, new Facts().Balance(End).Instant(tag, End, 150).Load().Only().Amounts[Item.LongTermDebt]);

    [Fact]
    public void The_latest_filed_fact_wins_wherever_it_stands()
    {
        var amounts = new Facts().Instant("StockholdersEquity", End, 450, "2025-08-01").Balance(End)
            .Flow("SalesRevenueNet", Start, End, 70, "2025-08-01").Flow("Revenues", Start, End, 80).Load().Only().Amounts;

        Assert.Equal((450, 70), (amounts[Item.Equity], amounts[Item.Revenue]));
    }

    [Theory]
    [InlineData("StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest", 530, "ProfitLoss", 44)]
    [InlineData("MinorityInterest", 30, "NetIncomeLossAttributableToNoncontrollingInterest", 4)]
    public void Non_controlling_interests_are_included(string equityTag, int equity, string profitTag, int profit)
    {
        var amounts = new Facts().Balance(End).Instant(equityTag, End, equity)
            .Flow("NetIncomeLoss", Start, End, 40).Flow(profitTag, Start, End, profit).Load().Only().Amounts;

        Assert.Equal((530, 44), (amounts[Item.Equity], amounts[Item.NetProfit]));
    }

    [Fact]
    public void Parts_of_different_spans_are_not_added() => Assert.Equal(40, new Facts().Balance(End).Flow("NetIncomeLoss", Start, End, 40)
        .Flow("NetIncomeLossAttributableToNoncontrollingInterest", "2024-10-01", End, 1).Load().Only().Amounts[Item.NetProfit]);

    [Fact]
    public void A_stub_of_two_months_is_no_quarter() =>
        Assert.Null(new Facts().Balance(End).Flow("Revenues", "2024-11-01", End, 9).Load().Only().Amounts[Item.Revenue]);

    [Fact]
    public void An_opening_balance_does_not_replace_the_year_end()
    {
        var loaded = new Facts().Balance("2025-01-01").Balance(End).Flow("Revenues", Start, End, 80).Load();

        Assert.Equal(80, loaded.Only().Amounts[Item.Revenue]);
        Assert.Equal("same-quarter", Assert.Single(loaded.Problems).Code);
    }

    [Fact]
    public void A_bad_value_costs_only_its_statement()
    {
        var loaded = new Facts().Balance("2023-12-31").Balance(End).Instant("InventoryNet", End, "many").Load();

        Assert.Equal((1, 1, "InventoryNet"), (loaded.Accepted, loaded.Refused, loaded.Refusal().Column));
    }

    [Fact]
    public void A_bank_is_refused_with_the_reason() =>
        Assert.Equal("no-balance", new Facts().Instant("Assets", End, 5).Load().Refusal().Code);
}
