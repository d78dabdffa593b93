using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

public sealed class TableTests
{
    private const string Items = "total_assets,current_assets,equity,current_liabilities";
    private const string Header = $"enterprise,period,{Items}";
    private const string Amounts = "1000,600,700,200";
    private const string JsonItems = """ "total_assets":1000,"current_assets":600,"equity":700,"current_liabilities":200 """;

    [Theory]
    [InlineData($",2024,{Amounts}", "no-enterprise", "enterprise")]
    [InlineData($"1.23E+09,2024,{Amounts}", "bad-enterprise", "enterprise")]
    [InlineData($"B,,{Amounts}", "no-period", "period")]
    [InlineData($"B,soon,{Amounts}", "bad-period", "period")]
    [InlineData($"B,2026Q1,{Amounts}", "period-not-ended", "period")]
    [InlineData("B,2024,1000,600,,200", "missing-item", "equity")]
    [InlineData("B,2024,1000,600,much,200", "not-a-number", "equity")]
    [InlineData("B,2024,1000,600,n/a,200", "missing-item", "equity")]
    [InlineData("B,2024,1000,600,1e25,200", "too-large", "equity")]
    [InlineData("B,2024,0,0,0,0", "not-positive", "total_assets")]
    [InlineData("B,2024,1000,600,900,200", "unbalanced", "total_assets, equity, current_liabilities")]
    [InlineData("B,2024,1000,600,700", "bad-row", null)]
    public void A_bad_row_is_named_and_costs_no_other(string row, string code, string? column)
    {
        var loaded = Load($"{Header}\nA,2024,{Amounts}\n\n{row}\nC,2024,{Amounts}");

        Assert.Equal((2, 1), (loaded.Accepted, loaded.Refused));
        Assert.Equal(
            (code, "file", 4, column), (loaded.Refusal().Code, loaded.Refusal().File, loaded.Refusal().Row, loaded.Refusal().Column));
    }

    [Fact]
    public void A_balance_that_is_off_names_every_cell_that_may_be_wrong_with_the_digits_of_the_file()
    {
        var refusal = Load($"{Header},noncurrent_liabilities,unit\nA,2024,1000,600,7000,200,100,1000").Refusal();

        Assert.Equal(("total_assets, equity, noncurrent_liabilities, current_liabilities", null), (refusal.Column, refusal.Value));
        Assert.Contains("off by 6,300 thousand", refusal.Message, StringComparison.Ordinal);
        Assert.Contains("'Equity' (equity) is 7,000 thousand", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"{Header},revenue\nA,2024Q2,{Amounts},5", "flows", "quarter")]
    [InlineData($"{Header},cash\nA,2024,{Amounts},\"1,234\"", "decimal", "comma")]
    [InlineData("edrpou;year;1300;1195;1495;1695\n1;2024;1.000;0;1;0", "decimal", "point")]
    [InlineData($"period,{Items}\n2024,{Amounts}", "enterprise", "A")]
    [InlineData($"enterprise,{Items}\nA,{Amounts}", "period", "2024")]
    public void What_is_unclear_names_the_option_that_settles_it(string table, string option, string value)
    {
        var written = option switch
        {
            "flows" => new WrittenOptions(Flows: value),
            "decimal" => new(DecimalMark: value),
            "enterprise" => new(Enterprise: value),
            _ => new(Period: value),
        };

        Assert.Equal(option, Load(table).Refusal().Option);
        Assert.True(written.TryParse(out var options, out _));
        Assert.Equal(1000, Load(table, options).Only().Amounts[Item.TotalAssets]);
    }

    [Theory]
    [InlineData("0,5", 1.234)]
    [InlineData("0.5", 1234)]
    [InlineData("1 000", 1.234)]
    public void Another_cell_settles_the_decimal_mark(string other, double cash) => Assert.Equal(
        (decimal)cash, Load($"{Header},cash,revenue\nA,2024,{Amounts},\"1,234\",\"{other}\"").Only().Amounts[Item.Cash]);

    [Fact]
    public void What_the_file_says_wins_over_options_and_the_unit_spares_headcount()
    {
        Assert.True(new WrittenOptions("ytd", "7", "USD", "Z", "2020Q1", Sector: "x").TryParse(out var options, out _));
        var table =
            $"{Header},unit,currency,sector,months,cash_flow_months,headcount,revenue,operating_cash_flow\n"
            + $"A,2024Q3,{Amounts},10,eur,y,3,9,5,1,2";

        var statement = Load(table, options).Only();

        Assert.Equal(("2024Q3", "EUR", "y"), (statement.Period.ToString(), statement.Currency, statement.Sector));
        Assert.EndsWith("headcount=5 revenue=10/3 operating_cash_flow=20/9", statement.Amounts.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_row_of_totals_is_no_enterprise()
    {
        var loaded = Load($"enterprise,{Items}\nA,{Amounts}\nРазом:,{Amounts}", new() { Period = new Quarter(2024, 4) });

        Assert.Equal((1, 3), (loaded.Accepted, loaded.Refusal().Row));
    }

    [Fact]
    public void Unused_columns_are_reported_once()
    {
        var problem = Assert.Single(Load($"{Header},colour,debt\nA,2024,{Amounts},red,1\nB,2024,{Amounts},blue,2").Problems);

        Assert.Equal((Severity.Notice, "These columns were not used: colour, debt."), (problem.Severity, problem.Message));
    }

    [Theory]
    [InlineData("ТОВ \"Завод \"Маяк\"", "ТОВ \"Завод \"Маяк\"")]
    [InlineData("\"Маяк\" ТОВ", "\"Маяк\" ТОВ")]
    [InlineData("\"Bread,\n\"\"cakes\"\"\"", "Bread, \"cakes\"")]
    public void Quotes_in_a_name_do_not_swallow_other_rows(string written, string name) =>
        Assert.Equal([name, "Next"],
            Load($"name,{Header}\n{written},A,2024,{Amounts}\nNext,B,2024,{Amounts}").Enterprises.Select(found => found.Ledger.Name));

    [Theory]
    [InlineData("", "empty-file")]
    [InlineData(Header, "empty-file")]
    [InlineData("Dear colleagues,\nplease find attached", "unknown-format")]
    [InlineData("<html><table><tr><td>1</td></tr></table></html>", "unknown-format")]
    [InlineData($"{Header},Assets\nA,2024,{Amounts},1", "repeated-column")]
    [InlineData("edrpou,year,280,260,380,620\n1,2010,9,6,7,2", "ambiguous-codes")]
    [InlineData($$"""[{"enterprise":"A","period":2024,{{JsonItems}}}, {"enterpr""", "bad-json")]
    public void A_file_that_cannot_be_read_says_why_and_yields_nothing(string text, string code) =>
        Assert.Equal((code, 0, true), (Load(text).Refusal().Code, Load(text).Accepted, Load(text).HasUnreadableFile));

    [Fact]
    public void A_row_with_totals_of_income_is_a_small_form()
    {
        var table =
            "edrpou,year,1300,1195,1495,1695,1125,2000,2050,2180,2190,2280,2350\n"
            + "1,2023,9,6,7,2,,10,6,1,,10,-2\n1,2024,9,6,7,2,,10,6,1,2,,2";

        var statements = Load(table).Ledger().Statements;

        Assert.Equal([(3000, null), (2000, 0)],
            statements.Select(filed => (filed.Amounts[Item.OperatingProfit], filed.Amounts[Item.TradeReceivables])));
    }

    [Fact]
    public void A_broken_line_of_JSON_costs_no_other()
    {
        var loaded = Load($$$"""
            {"enterprise":"A","period":2024,"tags":["x","y"],"items":{{{{JsonItems}}}}}
            {"enterprise":"B","peri
            {"Enterprise":"C","period":"2024",{{{JsonItems}}},"cash":1.234,"revenue":"0,5"}
            """);

        Assert.Equal((2, 2), (loaded.Accepted, loaded.Refusal().Row));
        Assert.Equal(["x", "y"], loaded.Enterprises[0].Tags);
        Assert.Equal(1.234m, loaded.Enterprises[1].Ledger.Latest!.Amounts[Item.Cash]);
    }

    [Fact]
    public void A_JSON_array_longer_than_the_buffer_is_read_whole()
    {
        var rows = Enumerable.Range(0, 3000).Select(code => $$"""{"enterprise":{{code}},"period":2024,{{JsonItems}}}""").ToList();

        Assert.Equal((3000, 3000), (Load($"[{string.Join(',', rows)}]").Accepted, Load(string.Join('\n', rows)).Accepted));
    }

    [Fact]
    public void A_hidden_sheet_is_skipped_with_a_note()
    {
        Sheet[] sheets = [new("Old", Bakery.Table(("cash", 1)), IsHidden: true), new("New", Bakery.Table())];

        Assert.All([Load(Workbook.Xlsx(sheets)), Load(Workbook.Xls(sheets))], loaded =>
            Assert.Equal((1_200_500, "skipped"), (loaded.Only().Amounts[Item.Cash], Assert.Single(loaded.Problems).Code)));
    }
}
