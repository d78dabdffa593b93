using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;

namespace Monitoring.Import.Tests.Sec;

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

    [Fact]
    public void A_later_filing_does_not_recast_a_period_that_has_its_own()
    {
        var facts = new Facts()
            .Filing("2022-05-05", "10-Q").Balance("2022-03-31").Flow("Revenues", "2022-01-01", "2022-03-31", 250)
            .Filing("2023-02-20").Balance("2022-12-31").Flow("Revenues", "2022-01-01", "2022-12-31", 1000)
            .Filing("2023-03-15", "8-K").Balance("2022-12-31", equity: 450).Flow("Revenues", "2022-01-01", "2022-12-31", 700)
            .Filing("2023-05-05", "10-Q").Balance("2022-12-31", equity: 400).Balance("2023-03-31")
            .Flow("Revenues", "2023-01-01", "2023-03-31", 260)
            .Filing("2024-02-20", "10-K/A").Balance("2023-12-31").Balance("2022-12-31", equity: 300)
            .Flow("Revenues", "2022-01-01", "2022-12-31", 600).Flow("InterestExpense", "2022-01-01", "2022-12-31", 9);

        var loaded = facts.Load();

        var year = loaded.Ledger()[new(2022, 4)]!.Amounts;
        Assert.Equal((500, null), (year[Item.Equity], year[Item.FinanceCosts]));
        Assert.Equal(260 + 1000 - 250, loaded.Assess("2023Q1").Figures["revenue"]);
    }

    [Fact]
    public void A_period_with_no_filing_of_its_own_comes_from_the_first_that_has_its_flows()
    {
        var facts = new Facts().Filing("2025-05-01", "10-Q").Balance(End, equity: 490).Balance("2025-03-31")
            .Filing("2026-01-10").Balance(End).Balance("2025-09-30").Flow("Revenues", Start, End, 80)
            .Filing("2026-01-12").Balance(End, equity: 480).Balance("2025-09-30").Flow("Revenues", Start, End, 70);

        var amounts = facts.Load().Ledger()[new(2024, 4)]!.Amounts;

        Assert.Equal((500, 80), (amounts[Item.Equity], amounts[Item.Revenue]));
    }

    [Fact]
    public void An_amendment_replaces_the_original_even_under_other_tags()
    {
        var amounts = new Facts().Filing("2025-08-01", "10-K/A").Balance(End, equity: 450).Flow("SalesRevenueNet", Start, End, 70)
            .Filing("2025-02-01").Balance(End).Flow("Revenues", Start, End, 80).Load().Only().Amounts;

        Assert.Equal((450, 70), (amounts[Item.Equity], amounts[Item.Revenue]));
    }

    [Fact]
    public void A_quarter_that_recasts_the_year_before_is_flagged()
    {
        var loaded = new Facts().Filing("2023-05-05", "10-Q").Balance("2023-03-31").Flow("Revenues", "2023-01-01", "2023-03-31", 250)
            .Filing("2024-05-05", "10-Q").Balance("2024-03-31").Flow("Revenues", "2023-01-01", "2023-03-31", 150)
            .Flow("Revenues", Start, "2024-03-31", 156).Load();

        var flag = Assert.Single(loaded.Problems, problem => problem.Code == "recast");
        Assert.Equal((Severity.Flagged, "2024Q1"), (flag.Severity, flag.Period));
        Assert.Contains("filed as 250, but is 150 in the 10-Q of 2024-05-05", flag.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("us-gaap", "USD", "in CAD under US GAAP, were left out, because the newest are in USD under US GAAP")]
    [InlineData("ifrs-full", "CAD", "in CAD under US GAAP, were left out, because the newest are in CAD under IFRS")]
    public void After_a_change_of_basis_the_newest_years_win(string taxonomy, string currency, string note)
    {
        var loaded = new Facts().Filing("2024-02-01", currency: "CAD").Balance("2021-12-31").Balance("2022-12-31").Balance("2023-12-31")
            .Filing("2025-02-01", "20-F", taxonomy, currency).Balance("2023-12-31", equity: 400).Balance(End).Load();

        Assert.Equal(currency, loaded.Ledger().Currency);
        Assert.Equal([400, 500], loaded.Ledger().Statements.Select(statement => statement.Amounts[Item.Equity]));
        Assert.Contains($"2021Q4 to 2022Q4, {note}", Assert.Single(loaded.Problems).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_translation_of_the_latest_year_is_not_a_change_of_currency()
    {
        var loaded = new Facts().Filing("2025-04-01", "20-F").Balance(End)
            .Filing("2025-04-01", "20-F", currency: "CNY").Balance("2023-12-31").Balance(End).Load();

        Assert.Equal(["CNY", "CNY"], loaded.Ledger().Statements.Select(statement => statement.Currency));
        Assert.Empty(loaded.Problems);
    }

    [Fact]
    public void Newer_years_without_current_assets_are_named() => Assert.Equal(
        "no-current-assets", Assert.Single(new Facts().Balance("2023-12-31").Instant("Assets", End, 900).Load().Problems).Code);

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
    public void A_value_may_be_written_as_text() =>
        Assert.Equal(70, new Facts().Balance(End).Instant("InventoryNet", End, "70").Load().Only().Amounts[Item.Inventories]);

    [Fact]
    public void Dates_that_cannot_be_read_are_named_as_the_cause() =>
        Assert.Contains("'31.12.2024'", new Facts().Balance("31.12.2024").Load().Refusal().Message, StringComparison.Ordinal);

    [Fact]
    public void A_bank_is_refused_with_the_reason() =>
        Assert.Equal("no-balance", new Facts().Instant("Assets", End, 5).Load().Refusal().Code);
}
