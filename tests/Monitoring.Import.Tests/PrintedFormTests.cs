using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Bakery;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

public sealed class PrintedFormTests
{
    private const string Lines = "Оборотні активи;1195;5;6\nБаланс;1300;9;10\nКапітал;1495;6;7\nЗобов'язання;1695;1;2";

    private static readonly ReadOptions Named = new() { Enterprise = "A", Period = new Quarter(2024, 3) };

    [Fact]
    public void Each_form_has_its_own_order_of_columns()
    {
        var loaded = Load(Workbook.Xlsx(new("Ф1", AsPrinted(Balance, true, 0.5m)), new("Ф2", AsPrinted(Income, false, 0.8m))));

        Assert.Equal((2, 1.25), (loaded.Assess("2024Q4").Growth["total_assets"], loaded.Assess("2024Q4").Growth["revenue"]));
    }

    [Theory]
    [InlineData("", 10, 9)]
    [InlineData("caption;code;start;end\n", 10, 9)]
    [InlineData("Актив;Код;3;4\n", 10, 9)]
    [InlineData("Актив;Код рядка;На кінець періоду;На початок року\n", 9, 10)]
    [InlineData("Актив;Код рядка;На 30.09.2024;На 31.12.2023\n", 9, 10)]
    public void The_header_says_which_amount_is_this_periods(string header, int now, int before)
    {
        var statement = Load(header + Lines, Named).Only();

        Assert.Equal(
            (now * 1000, before * 1000), (statement.Amounts[Item.TotalAssets], statement.Comparatives[0].Amounts[Item.TotalAssets]));
    }

    [Fact]
    public void Merged_cells_notes_and_brackets_in_cells_of_their_own_are_understood()
    {
        var sheet = new Sheet("Звіт",
        [
            ["Підприємство", null, Name, null, null, "за ЄДРПОУ", 123456],
            ["Середня кількість працівників", null, 17],
            ["Баланс", "на", "30 вересня", 20, 24, "р."],
            ["Актив", null, "Код\nрядка", "Примітки", "На початок звітного року", null, null, "На кінець звітного періоду"],
            .. Balance.Select(line => (object?[])["Стаття", null, line.Line, 5, null, 1, null, null, line.Amount]),
            ["Звіт про фінансові результати за 9 місяців 2024 р."],
            ["Стаття", "Код рядка", "За звітний період", null, null, "За аналогічний період попереднього року"],
            ["Дохід", 2000, null, 900, null, null, 800],
            ["Собівартість", 2050, "(", 950, ")", "(", "-", ")"],
            ["Разом доходи", 2280],
            ["Чистий прибуток (збиток)", 2350, "(", "50,5", ")"],
        ]);

        var loaded = Load(Workbook.Xlsx(sheet));

        var amounts = loaded.Only().Amounts;
        Assert.Equal((Code, Name, "2024Q3"), (loaded.Enterprises[0].Code, loaded.Only().Name, loaded.Only().Period.ToString()));
        Assert.Equal((9_000_500, 17), (amounts[Item.TotalAssets], amounts[Item.Headcount]));
        Assert.Equal((-50_000, -50_500, 9), (amounts[Item.OperatingProfit], amounts[Item.NetProfit], amounts.MonthsOf(Item.NetProfit)));
    }

    [Fact]
    public void The_indirect_cash_flow_has_two_columns_a_period()
    {
        const string Flows =
            "Стаття;Код рядка;За звітний період;;За аналогічний період попереднього року;\n;;надходження;видаток;надходження;видаток\n"
            + "Прибуток;3500;5;-;4;-\nАмортизація;3505;2;Х;1;Х\nЧистий рух коштів;3195;-;75;9;-";

        var statement = Load(Named, Of(Lines), Of(Flows)).Only();

        Assert.Equal((-75_000, null), (statement.Amounts[Item.OperatingCashFlow], statement.Amounts[Item.CashInflows]));
        Assert.Equal(9_000, statement.Comparatives[0].Amounts[Item.OperatingCashFlow]);
    }

    [Theory]
    [InlineData("Одиниця виміру: грн", 10)]
    [InlineData("Одиниця виміру: млн грн", 10_000_000)]
    [InlineData("Одиниця виміру: тис. грн", 10_000)]
    [InlineData("Баланс", 10_000)]
    public void The_title_may_state_the_unit(string title, int assets) =>
        Assert.Equal(assets, Load($"{title}\n{Lines}", Named).Only().Amounts[Item.TotalAssets]);

    [Theory]
    [InlineData(Lines, "no-enterprise")]
    [InlineData($"за ЄДРПОУ;123\n{Lines}", "no-period")]
    [InlineData($"за ЄДРПОУ;123\nБаланс на 31.12.2024\nЗвіт за 2023 рік\n{Lines}", "several-forms")]
    [InlineData($"Актив;Код;Початок;Кінець\n{Lines}\nБаланс;1300;1;2", "unclear-form")]
    [InlineData($"Актив;Код;А;Б\n{Lines}", "unclear-form")]
    [InlineData($"Актив;Код;А;Б;В\n{Lines}", "unclear-form")]
    [InlineData($"{Lines}\nГроші;1165;1;2;3", "unclear-form")]
    public void What_is_unclear_is_asked_for(string form, string code) => Assert.Equal(code, Load(form).Refusal().Code);

    [Fact]
    public void A_bad_amount_is_named_by_row_and_line()
    {
        var refusal = Load($"{Lines}\nГроші;1165;1;багато", Named).Refusal();

        Assert.Equal((5, "R1165G4", "багато"), (refusal.Row, refusal.Column, refusal.Value));
    }
}
