using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;
using static Monitoring.Import.Tests.Support.Reports;

namespace Monitoring.Import.Tests.Across;

/// <summary>Which period and enterprise a column is for.</summary>
public sealed class HeadingTests
{
    [Theory]
    [InlineData("Item;2023;2024", "", "A 2023Q4 100/12; A 2024Q4 200/12")]
    [InlineData(";FY24;FY 2023A;2025E;TTM", "", "A 2023Q4 200/12; A 2024Q4 100/12")]
    [InlineData(";Q1 2024;Q2'24;3Q24", "flows=quarter", "A 2024Q1 100/3; A 2024Q2 200/3; A 2024Q3 300/3")]
    [InlineData(";H1 2024;9M24", "", "A 2024Q2 100/6; A 2024Q3 200/9")]
    [InlineData(";1 кв. 2024;І півріччя 2024;План 2025;Відхилення", "", "A 2024Q1 100/3; A 2024Q2 200/6")]
    [InlineData(";2023;;2024\n;Q3;Q4;Q1", "flows=ytd", "A 2023Q3 100/9; A 2023Q4 200/12; A 2024Q1 300/3")]
    [InlineData(";2023;;2024;\n;Budget;Actual;Budget;Actual", "", "A 2023Q4 200/12; A 2024Q4 400/12")]
    [InlineData(";6/30/2023;7/1/2024", "flows=year", "A 2023Q2 100/12; A 2024Q2 200/12")]
    [InlineData(";Jun-23;Jun 2024", "flows=year", "A 2023Q2 100/12; A 2024Q2 200/12")]
    [InlineData(";45291;45657", "flows=year", "A 2023Q4 100/12; A 2024Q4 200/12")]
    [InlineData("Fiscal Year;FY 2024;FY 2023\nPeriod Ending;Sep 28, 2024;Sep 30, 2023", "", "A 2023Q3 200/12; A 2024Q3 100/12")]
    [InlineData("For the year ended 30 June 2024\n;2024;2023", "", "A 2023Q2 200/12; A 2024Q2 100/12")]
    [InlineData(";Year ended 31 March\n;2024;2023", "", "A 2023Q1 200/12; A 2024Q1 100/12")]
    [InlineData(";2022/23;2023/24", "period=2024-06-30", "A 2023Q2 100/12; A 2024Q2 200/12")]
    [InlineData("Звіт за 9 місяців 2024 р.\n;2023;2024", "", "A 2023Q3 100/9; A 2024Q3 200/9")]
    [InlineData(";Базовий період;Звітний період", "period=2024", "A 2024Q4 200/12")]
    [InlineData("January - December 2024\n;Total", "", "A 2024Q4 100/12")]
    [InlineData("Звіт за 2024 рік\nСтаття;Сума", "", "A 2024Q4 100/12")]
    [InlineData("Year ended 31 December 2024\n;30.09.2024;31.12.2024", "flows=quarter", "A 2024Q3 100/3; A 2024Q4 200/3")]
    [InlineData(";December 31,\n;2024;2023", "flows=year", "A 2023Q4 200/12; A 2024Q4 100/12")]
    [InlineData(
        ";;Our accounts\n;For the year ended 30 June 2024\n;;in thousands\n;2024;2023", "", "A 2023Q2 200000/12; A 2024Q2 100000/12")]
    [InlineData("Balance sheet\nGrowth Partners\nAssets;2023;2024\nGoodwill;2000;2001", "", "A 2023Q4 100/12; A 2024Q4 200/12")]
    [InlineData("USD ($) $ in Millions;Dec 31, 24;$ Change", "flows=ytd", "A 2024Q4 100000000/12")]
    [InlineData("date;2024-09-28\nsymbol;B\nfillingDate;2024-11-01\ncalendarYear;2024\nperiod;FY", "", "B 2024Q3 100/12")]
    [InlineData(";тис. EUR;тис. USD", "period=2024 currency=USD", "A 2024Q4 200000/12")]
    [InlineData("€m;2024", "", "A 2024Q4 100000000/12")]
    [InlineData("Currency in USD\n;2024", "unit=1000", "A 2024Q4 100000/12")]
    [InlineData(";2024 (USD '000)", "", "A 2024Q4 100000/12")]
    public void Periods_are_read_from_the_headings(string header, string options, string expected) =>
        Assert.Equal(expected, Load(Under(header), Options($"enterprise=A {options}")).Outline());

    [Theory]
    [InlineData(";ТОВ Липа;Ясен;Елімінації;Разом", "ТОВ Липа 2024Q4 100/12; Ясен 2024Q4 200/12")]
    [InlineData(";Oak;Elm;Eliminations;Group", "Elm 2024Q4 200/12; Oak 2024Q4 100/12")]
    [InlineData("ЄДРПОУ;123456;654321", "00123456 2024Q4 100/12; 00654321 2024Q4 200/12")]
    [InlineData(";Oak Ltd;;Elm Ltd\n;2023;2024;2024", "Elm Ltd 2024Q4 300/12; Oak Ltd 2023Q4 100/12; Oak Ltd 2024Q4 200/12")]
    public void Companies_across_are_enterprises_and_their_total_is_none(string header, string expected)
    {
        Assert.Equal(expected, Load(Under(header), Options("period=2024")).Outline());
        Assert.Equal("several-enterprises", Load(Under(header), Options("period=2024 enterprise=A")).Refusal().Code);
    }

    [Theory]
    [InlineData(";Was;Now", "period=2024", "unclear-form")]
    [InlineData(";North;South;Total", "period=2024", "unclear-form")]
    [InlineData(";;", "period=2024", "unclear-form")]
    [InlineData(";Amount;Amount", "period=2024", "unclear-form")]
    [InlineData(";01/07/2024;01/10/2024", "flows=ytd", "unclear-form")]
    [InlineData(";2024-01-01;2024-02-01;2024-03-01", "flows=ytd", "unclear-form")]
    [InlineData(";2022/23;2023/24", "", "no-period")]
    [InlineData(";Amount", "", "no-period")]
    [InlineData(";2023-06-30;2024-06-30", "", "ambiguous-span")]
    [InlineData(";EUR;USD", "period=2024", "unclear-currency")]
    [InlineData("in $ millions;2024", "", "unclear-currency")]
    [InlineData(";2024;2024 restated", "", "duplicate")]
    public void What_the_headings_leave_unclear_is_asked(string header, string options, string code)
    {
        var loaded = Load(Under(header), Options($"enterprise=A {options}"));

        Assert.Equal((0, code), (loaded.Accepted, loaded.Refusal().Code));
    }

    [Fact]
    public void A_year_may_stand_before_the_captions()
    {
        var rows = Under("Item;2023;2024").Split('\n').Select(row => row.Split(';')).Select(cells => $"{cells[1]};{cells[0]};{cells[2]}");

        Assert.Equal("A 2023Q4 100/12; A 2024Q4 200/12", Load(string.Join('\n', rows), OfA).Outline());
    }

    [Fact]
    public void Companies_may_stand_before_the_line_codes()
    {
        const string Form = "ТОВ Ясен;ТОВ Липа;Код рядка;Стаття\n6;3;1195;А\n10;5;1300;Б\n8;4;1495;В\n2;1;1695;Г";

        Assert.Equal("ТОВ Липа 2024Q4 5000/0; ТОВ Ясен 2024Q4 10000/0", Load(Form, Options("period=2024")).Outline());
    }

    [Theory]
    [InlineData("Treasury shares;12345678;23456789")]
    [InlineData("Growth;12%;13%")]
    [InlineData("Units;100;120")]
    [InlineData("Enterprise;40;50")]
    [InlineData("Currency;-4;5")]
    public void A_row_of_other_figures_is_no_heading_wherever_it_stands(string row)
    {
        var first = Under(";2023;2024").Replace("\nTotal assets", $"\n{row}\nTotal assets", StringComparison.Ordinal);
        var last = $"{Under(";2023;2024")}\n{row}";

        Assert.All([first, last], sheet => Assert.Equal("A 2023Q4 100/12; A 2024Q4 200/12", Load(sheet, OfA).Outline()));
    }

    [Fact]
    public void A_column_of_units_is_obeyed()
    {
        var rows = Under(";2024").Split('\n').Select((row, index) => row.Replace(";", index == 0 ? ";Од. виміру;" : ";тис. грн;"));

        var loaded = Load(string.Join('\n', rows), OfA);

        Assert.Equal(("A 2024Q4 100000/12", "UAH"), (loaded.Outline(), loaded.HomeCurrency));
    }

    [Fact]
    public void A_heading_that_is_not_understood_beside_others_is_flagged()
    {
        var loaded = Load(Under(";2024;Scratch"), OfA);

        Assert.Equal(("A 2024Q4 100/12", Severity.Flagged), (loaded.Outline(), Assert.Single(loaded.Problems).Severity));
    }

    [Theory]
    [InlineData(FlowSpan.Quarter, 90 + 180 + 270)]
    [InlineData(FlowSpan.Ytd, 270)]
    public void Months_make_their_quarter(FlowSpan flows, int revenue)
    {
        var loaded = Load(Under(";Jan 2024;Feb 2024;Mar 2024;Apr 2024;Total"), OfA with { Flows = flows });

        Assert.Equal(("A 2024Q1 300/3", revenue), (loaded.Outline(), loaded.In("2024Q1")[Item.Revenue]));
    }

    [Fact]
    public void Of_a_fourth_quarter_and_its_year_the_year_is_read()
    {
        var loaded = Load(
            OfA with { Flows = FlowSpan.Quarter }, Of(Under(";2024", hasRevenue: false)),
                Of(";Q4 2024;FY2024\nRevenue;25;90\nNet profit;1;4"));

        Assert.Equal(("A 2024Q4 100/12", 90), (loaded.Outline(), loaded.In("2024Q4")[Item.Revenue]));
    }

    [Theory]
    [InlineData("Код рядка;2022;2023;2024", "enterprise=A", "A 2022Q4 100000/12; A 2023Q4 200000/12; A 2024Q4 300000/12")]
    [InlineData("Код рядка;2023;2024", "enterprise=A period=2023", "A 2023Q4 100000/12; A 2024Q4 200000/12")]
    [InlineData("Код рядка;2023;2024", "enterprise=A period=2024", "A 2024Q4 200000/12")]
    [InlineData("№;2024;2023", "enterprise=A", "A 2023Q4 200000/12; A 2024Q4 100000/12")]
    [InlineData("Код рядка;Звітний період;Базовий період", "enterprise=A period=2024", "A 2024Q4 100000/12")]
    [InlineData("Код рядка;тис. дол. США;тис. грн", "enterprise=A period=2024", "A 2024Q4 200000/12")]
    [InlineData("Код рядка;ТОВ Липа;ТОВ Ясен", "period=2024", "ТОВ Липа 2024Q4 100000/12; ТОВ Ясен 2024Q4 200000/12")]
    [InlineData("Код рядка;Липа;Ясен", "enterprise=A period=2024", "unclear-form")]
    [InlineData("№;Липа;Ясен", "enterprise=A period=2024", "unclear-form")]
    public void A_statutory_form_is_read_by_its_headings_too(string header, string options, string expected)
    {
        var form = Under($"Стаття;{header[(header.IndexOf(';') + 1)..]}").Replace("Стаття;", $"Стаття;{header.Split(';')[0]};")
            .Replace("Total assets;", "А;1300;").Replace("Current assets;", "Б;1195;").Replace("Equity;", "В;1495;")
            .Replace("Current liabilities;", "Г;1695;").Replace("Revenue;", "Д;2000;");

        var loaded = Load(form, Options(options));

        Assert.Equal(expected, loaded.Accepted > 0 ? loaded.Outline() : loaded.Refusal().Code);
    }
}
