using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

/// <summary>Faults that would give a wrong score with no sign of it.</summary>
public sealed class SilentMisreadTests
{
    private const string Header = "enterprise,total_assets,current_assets,equity,current_liabilities";
    private const string Firm = "A,1000,600,700,200";

    [Fact]
    public void A_full_year_is_not_the_fourth_quarter()
    {
        var loaded = Load($"{Header},period,revenue\n{Firm},2024Q3,100\n{Firm},2024,400", new() { Flows = FlowSpan.Quarter });

        Assert.Equal(12, loaded.Ledger().Latest!.Amounts.MonthsOf(Item.Revenue));
        Assert.Equal(400, loaded.Assess("2024Q4").Figures["revenue"]);
    }

    [Theory]
    [InlineData("enterprise,period,1300,1195,1495,1695,2000\nA,2024Q3,10,6,7,2,0.9")]
    [InlineData($"{Header},period,revenue\n{Firm},9 місяців 2024,900")]
    [InlineData($"{Header},period,months,revenue\n{Firm},30.09.2024,9,900")]
    public void Nine_months_are_not_the_third_quarter(string table) =>
        Assert.Equal(1200, Load(table, new() { Flows = FlowSpan.Quarter }).Assess("2024Q3").Figures["revenue"]);

    [Fact]
    public void Last_years_first_quarter_is_not_taken_from_this_years_half()
    {
        var table = $"{Header},period,revenue\n{Firm},2023Q1,100\n{Firm},2023Q2,230\n{Firm},2023Q4,500\n{Firm},2024Q2,300";

        Assert.Equal(300 + 500 - 230, Load(table, new() { Flows = FlowSpan.Ytd }).Assess("2024Q2").Figures["revenue"]);
    }

    [Fact]
    public void With_no_half_to_take_away_the_figure_is_marked_as_scaled_up()
    {
        var half = Load($"{Header},period,revenue\n{Firm},2023Q1,100\n{Firm},2023Q4,500\n{Firm},2024Q2,300", new() { Flows = FlowSpan.Ytd })
            .Assess("2024Q2");

        Assert.Equal(600, half.Figures["revenue"]);
        Assert.Contains("revenue", half.Annualised);
    }

    [Fact]
    public void A_year_of_53_weeks_stays_in_its_quarter()
    {
        var facts = new Facts().Balance("2022-01-01").Balance("2023-01-07")
            .Flow("Revenues", "2021-01-03", "2022-01-01", 520).Flow("Revenues", "2022-01-02", "2023-01-07", 530);

        var statements = facts.Load().Ledger().Statements;

        Assert.Equal(["2021Q4", "2022Q4"], statements.Select(statement => statement.Period.ToString()));
        Assert.Equal((530, 12), (statements[1].Amounts[Item.Revenue], statements[1].Amounts.MonthsOf(Item.Revenue)));
    }

    [Theory]
    [InlineData($"{Header},period,cash,revenue\n{Firm},2024,,-")]
    [InlineData(
        """[{"code":"A","year":2024,"total_assets":9,"current_assets":6,"equity":7,"current_liabilities":2,"cash":null,"revenue":0}]""")]
    public void A_blank_is_not_zero(string table)
    {
        var amounts = Load(table).Only().Amounts;

        Assert.Equal((null, 0), (amounts[Item.Cash], amounts[Item.Revenue]));
    }

    [Fact]
    public void A_form_that_was_not_filed_is_not_a_year_of_zeros()
    {
        var statements = Load("edrpou,year,1300,1195,1495,1695,2000,2050,2300\n1,2023,10,6,7,2,,,\n1,2024,10,6,7,2,,,1").Ledger()
            .Statements;

        Assert.Equal([null, 0], statements.Select(statement => statement.Amounts[Item.Revenue]));
        Assert.All(statements, statement => Assert.Null(statement.Amounts[Item.Inventories]));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void A_cell_with_an_error_is_not_blank(bool isXlsx, bool isFormula)
    {
        Sheet[] sheets =
        [
            new("Sound", Bakery.Table(("cash", null), ("period", "2023Q4"))),
            new("Broken", Bakery.Table(("cash", isFormula ? new CellFormula(null) : new CellError()))),
        ];

        var loaded = Load(isXlsx ? Workbook.Xlsx(sheets) : Workbook.Xls(sheets));

        Assert.Equal((1, "not-a-number", "cash", "2024Q4"),
            (loaded.Accepted, loaded.Refusal().Code, loaded.Refusal().Column, loaded.Refusal().Period));
    }

    [Theory]
    [InlineData("S0100311", "<A3195_3>-75</A3195_3><A3195_4>9</A3195_4>")]
    [InlineData("S0103355", "<A3195_3/><A3195_4>75</A3195_4><A3195_5>9</A3195_5>")]
    [InlineData("J0900904", "<R3195G3>-75</R3195G3><R3195G4>9</R3195G4>")]
    [InlineData("J0901602", "<R3195G4>-75</R3195G4><R3195G5>10</R3195G5><R3195G6>1</R3195G6>")]
    public void A_negative_cash_flow_is_kept(string form, string body)
    {
        var statement = Load(Bakery.Form("S0100115", "B#", Bakery.Balance), Of(Bakery.AsXml(form, body))).Only();

        Assert.Equal(-75_000, statement.Amounts[Item.OperatingCashFlow]);
        Assert.Equal(9_000, Assert.Single(statement.Comparatives).Amounts[Item.OperatingCashFlow]);
    }

    [Fact]
    public void This_years_profit_is_not_put_over_last_years_revenue()
    {
        var facts = new Facts().Balance("2022-12-31").Balance("2023-12-31").Balance("2024-12-31")
            .Flow("SalesRevenueNet", "2022-01-01", "2022-12-31", 1000).Flow("Revenues", "2023-01-01", "2023-12-31", 2000)
            .Flow("NetIncomeLoss", "2023-01-01", "2023-12-31", 100).Flow("NetIncomeLoss", "2024-01-01", "2024-12-31", 300);

        Assert.Equal(0.05, facts.Load().Assess("2023Q4").Ratios["net_margin"].Value);
        Assert.Null(facts.Load().Assess("2024Q4").Ratios["net_margin"].Value);
    }

    [Fact]
    public void A_duplicate_a_thousand_times_too_small_refuses_both_rows()
    {
        var loaded = Load($"{Header},period\n{Firm},2024\nA,1,0.6,0.7,0.2,2024");

        Assert.Equal((0, 2), (loaded.Accepted, loaded.Refused));
        Assert.Contains("total_assets is 1,000 here, but 1 in row 3", loaded.Problems[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("10-K/A", 5)]
    [InlineData("DEF 14A", 5000)]
    public void A_later_fact_a_thousand_times_too_small_is_flagged(string form, int used)
    {
        var loaded = new Facts().Balance("2024-12-31").Flow("NetIncomeLoss", "2024-01-01", "2024-12-31", 5000)
            .Filing("2025-06-01", form).Flow("NetIncomeLoss", "2024-01-01", "2024-12-31", 5).Load();

        Assert.Equal(used, loaded.Only().Amounts[Item.NetProfit]);
        Assert.Equal((Severity.Flagged, "unit-slip"), (Assert.Single(loaded.Problems).Severity, loaded.Problems[0].Code));
    }

    [Fact]
    public void A_later_form_a_thousand_times_too_small_is_flagged()
    {
        var first = Of(Bakery.AsXml("S0100215", Bakery.Elements("A#", Bakery.Income)));
        var later = Of(Bakery.AsXml("S0100215", Bakery.Elements("A#", Bakery.Income, 0.001m), filled: "01032025"));

        var loaded = Load(Bakery.Form("S0100115", "B#", Bakery.Balance), first, later);

        Assert.Contains(loaded.Problems, problem => problem is { Severity: Severity.Flagged, Code: "unit-slip" });
    }

    [Fact]
    public void A_stray_separator_does_not_shift_the_amounts() =>
        Assert.Equal("bad-row", Load($"name,{Header},period\nBread, cakes,{Firm},2024").Refusal().Code);

    [Fact]
    public void A_unit_in_the_title_is_pointed_out()
    {
        var problem = Assert.Single(Load($"Баланс, тис. грн\n{Header},period\n{Firm},2024").Problems);

        Assert.Equal((Severity.Flagged, "unit"), (problem.Severity, problem.Option));
    }
}
