using System.Text;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Bakery;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

public sealed class XmlFormTests
{
    private static readonly InputFile FormOne = Form("S0100115", "B#", Balance);

    [Theory]
    [InlineData("S0100115", "B#", "A#", "S0100215", "A#", "B#")]
    [InlineData("J0900108", "R#G4", "R#G3", "J0900207", "R#G3", "R#G4")]
    public void One_annual_filing_gives_growth_and_a_dynamic_normative(
        string one, string end, string start, string two, string now, string before)
    {
        var loaded = Load(
            Of(AsXml(one, Elements(end, Balance) + Elements(start, Balance, 0.5m))),
            Of(AsXml(two, Elements(now, Income) + Elements(before, Income, 0.8m))));

        var assessment = loaded.Assess("2024Q4");
        Assert.Equal((2, 1.25), (assessment.Growth["total_assets"], assessment.Growth["revenue"]));
        Assert.NotNull(assessment.Methods["dynamic_normative"].Score);
        Assert.Equal(1, loaded.Accepted);
    }

    [Theory]
    [InlineData("<KATOTTG>UA46060250010015970</KATOTTG>", "Львівська")]
    [InlineData("<HKOATUU>8038200000</HKOATUU>", "Київ")]
    [InlineData("<KATOTTG>UA46</KATOTTG>", null)]
    [InlineData("<C_REG>26</C_REG>", null)]
    public void The_region_comes_from_the_code_of_the_place(string element, string? region) =>
        Assert.Equal(region, Load(Of(AsXml("S0100115", Elements("B#", Balance) + element))).Only().Region);

    [Fact]
    public void In_a_half_year_the_comparatives_are_of_different_quarters()
    {
        var statement = Load(
            Of(AsXml("S0100115", Elements("B#", Balance) + Elements("A#", Balance) + "<N3>42</N3>", month: 6)),
            Of(AsXml("S0100215", Elements("A#", Income) + Elements("B#", Income) + "<N3>7</N3>", month: 6))).Only();

        Assert.Equal(
            ("2024Q2", 6, 42), (statement.Period.ToString(), statement.Amounts.MonthsOf(Item.Revenue), statement.Amounts[Item.Headcount]));
        Assert.Equal(
            [("2023Q2", 6, false), ("2023Q4", 0, true)],
            statement.Comparatives.Select(
                column => (column.Period.ToString(), column.Amounts.MonthsOf(Item.Revenue), column.Amounts.Has(Item.Cash))));
    }

    [Theory]
    [InlineData("S0110014", "A#_4", "A#_3", "B#_3", "B#_4", "S_CH")]
    [InlineData("S0111007", "A#_4", "A#_3", "B#_3", "B#_4", "S_CH")]
    [InlineData("J0901107", "R#G4", "R#G3", "R#G3", "R#G4", "HKIL")]
    [InlineData("J0901205", "R#G4", "R#G3", "R#G3", "R#G4", "HKIL")]
    public void A_small_form_gives_five_flows(string form, string end, string start, string now, string before, string staff)
    {
        var body = Elements(end, Balance.Where(line => line.Line != 1125)) + Elements(start, Balance, 0.5m)
            + Elements(now, SmallIncome) + Elements(before, SmallIncome, 0.8m) + $"<{staff}>12</{staff}>";

        var loaded = Load(AsXml(form, body));

        var amounts = loaded.Only().Amounts;
        Assert.EndsWith(
            "headcount=12 revenue=14000000/12 cost_of_sales=11000000/12 operating_profit=200000/12 "
            + "pretax_profit=-210000/12 net_profit=-230000/12",
            amounts.WithoutLineSums().ToString(), StringComparison.Ordinal);
        Assert.Equal((null, 300_000), (amounts[Item.TradeReceivables], amounts[Item.Receivables]));
        Assert.Null(amounts[Item.LongTermDebt]);
        Assert.Equal("small", loaded.Assess("2024Q4").Methods["nbu_351"].Advice[0].Subjects[0]);
        Assert.Equal((2, 1.25), (loaded.Assess("2024Q4").Growth["total_assets"], loaded.Assess("2024Q4").Growth["revenue"]));
    }

    [Fact]
    public void Gross_cash_flows_leave_out_dividends_and_lines_that_are_parts_of_others()
    {
        var flows =
            Form("S0100311", "A#_3", [(3000, 900), (3005, 50), (3006, 40), (3305, 100), (3100, -600), (3115, 80), (3116, 30), (3355, 70)]);

        var amounts = Load(FormOne, flows).Only().Amounts;

        Assert.Equal((1_050_000, 680_000), (amounts[Item.CashInflows], amounts[Item.CashOutflows]));
    }

    [Fact]
    public void The_indirect_method_gives_no_gross_flows() =>
        Assert.Null(Load(FormOne, Form("S0103355", "A#_3", [(3195, 5), (3305, 100)])).Only().Amounts[Item.CashInflows]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_version_filled_in_last_wins(bool isReversed)
    {
        InputFile[] files =
        [
            FormOne, Of(AsXml("S0100215", "<A2000>7</A2000>", filled: "01032025")),
            Of(AsXml("S0100215", "<A2000>5</A2000>", filled: "28022025"), "old"),
        ];

        var loaded = Load(isReversed ? [.. files.Reverse()] : files);

        Assert.Equal(7000, loaded.Only().Amounts[Item.Revenue]);
        Assert.Equal(("superseded", "old"), (Assert.Single(loaded.Problems).Code, loaded.Problems[0].File));
    }

    [Fact]
    public void A_form_without_its_balance_is_refused_with_that_reason() =>
        Assert.Equal("no-balance", Load(Form("S0100215", "A#", Income)).Refusal().Code);

    [Fact]
    public void Other_forms_are_skipped_with_a_note()
    {
        var loaded = Load(FormOne, Form("S0104010", "A#_3", [(4000, 1)]));

        Assert.Equal((1, 0, Severity.Notice), (loaded.Accepted, loaded.Refused, Assert.Single(loaded.Problems).Severity));
    }

    [Theory]
    [InlineData("<B1165>1200.5<", "<B1165>much<", "not-a-number", "B1165")]
    [InlineData("<B1300>", "<B1300>1</B1300><B1300>", "repeated-line", "B1300")]
    [InlineData("<B1595>1200<", "<B1595>200<", "unbalanced", "B1300, B1495, B1595, B1800, B1695, B1700")]
    [InlineData("MONTH>12", "MONTH>11", "bad-period", "PERIOD_MONTH")]
    [InlineData("<TIN>123456", "<TIN>", "no-enterprise", "TIN")]
    [InlineData("</DECLAR>", "", "bad-xml", null)]
    [InlineData("<DECLAR ", "<!DOCTYPE DECLAR [<!ENTITY a 'b'>]><DECLAR ", "dtd", null)]
    public void A_fault_names_its_element_and_no_person(string sound, string broken, string code, string? element)
    {
        var refusal = Load(Encoding.UTF8.GetString(FormOne.Bytes()).Replace(sound, broken, StringComparison.Ordinal)).Refusal();

        Assert.Equal((code, element), (refusal.Code, refusal.Column));
        Assert.DoesNotContain("Керівника", refusal.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_line_that_is_not_used_need_not_be_a_number() =>
        Assert.Equal(1, Load(AsXml("S0100115", Elements("B#", Balance) + "<B1001>x</B1001>")).Accepted);

    [Fact]
    public void A_byte_order_mark_wins_over_the_declared_encoding() =>
        Assert.Equal(Name, Load(Of(AsXml("S0100115", Elements("B#", Balance), encoding: "windows-1251"), Encoding.UTF8)).Only().Name);
}
