using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

/// <summary>Units, currencies and spans that a file states in words, and layouts that look like something else.</summary>
public sealed class StatedMeasureTests
{
    private const string Header = "enterprise;period;total_assets;current_assets;equity;current_liabilities";
    private const string Firm = "A;2024;10;6;7;2";
    private const string Code = "за ЄДРПОУ;123";
    private const string Balance = "Баланс на 30.09.2024\nАктив;Код рядка;Початок;Кінець\nА;1195;5;6\nБ;1300;9;10\nВ;1495;6;7\nГ;1695;1;2";
    private const string Usual = "За звітний період;За попередній період";

    [Theory]
    [InlineData("Одиниця виміру: грн.", 1, "UAH")]
    [InlineData("Одиниця виміру:;грн", 1, "UAH")]
    [InlineData("у гривнях з копійками", 1, "UAH")]
    [InlineData("(у мільйонах гривень)", 1_000_000, "UAH")]
    [InlineData("Одиниця виміру: тис. дол. США", 1000, "USD")]
    [InlineData("in thousands of US dollars", 1000, "USD")]
    [InlineData("Одиниця виміру: тис.євро", 1000, "EUR")]
    [InlineData("Валюта: USD, тис.", 1000, "USD")]
    [InlineData("Валюта: USD\nОдиниця виміру: млн", 1_000_000, "USD")]
    [InlineData("EUR'000", 1000, "EUR")]
    [InlineData("Валюта: UAH", 1000, "UAH")]
    [InlineData("Підприємство;Євро", 1000, "UAH")]
    [InlineData("ТОВ Євро Хліб, дохід до 2 млн євро", 1000, "UAH")]
    [InlineData("Одиниця виміру: тис. грн. (окрім розділу IV, показники якого\nнаводяться в гривнях з копійками)", 1000, "UAH")]
    public void The_sheets_of_a_workbook_share_what_one_of_them_names(string title, int unit, string currency)
    {
        var loaded = Book(new(), Income(), $"{Code}\n{title}\n{Balance}");

        var statement = loaded.Only();
        Assert.Equal((10 * unit, 30 * unit), (statement.Amounts[Item.TotalAssets], statement.Amounts[Item.Revenue]));
        Assert.Equal(("00000123", currency), (loaded.Enterprises[0].Code, statement.Currency));
    }

    [Fact]
    public void A_sheet_keeps_its_own_unit()
    {
        var amounts = Book(new(), $"{Code}\nу гривнях\n{Balance}", $"млн грн\n{Income()}").Only().Amounts;

        Assert.Equal((10, 30_000_000), (amounts[Item.TotalAssets], amounts[Item.Revenue]));
    }

    [Fact]
    public void Another_enterprises_unit_is_not_borrowed()
    {
        string[] sheets = [$"{Code}\nу гривнях\n{Balance}", $"за ЄДРПОУ;456\n{Balance}"];

        Assert.Equal("unit", Book(new(), sheets).Refusal().Option);
        Assert.Equal(2, Book(new() { Unit = 1000 }, sheets).Accepted);
    }

    [Theory]
    [InlineData($"{Code}\nтис. крон\n{Balance}", "unclear-currency")]
    [InlineData($"{Code}\nin thousands of Canadian dollars\n{Balance}", "unclear-currency")]
    [InlineData($"{Code}\nВалюта: USD\n{Balance}", "unclear-unit")]
    [InlineData($"{Code}\nу гривнях\n{Balance}\nтис. грн\nД;2000;1;2", "several-forms")]
    [InlineData($"{Code}\n{Balance}\nза період з 01.08.2024 по 30.09.2024\nД;2000;1;2", "bad-months")]
    [InlineData($"{Code}\n{Balance}\nза вересень 2024\nД;2000;1;2", "bad-months")]
    [InlineData($"{Code}\n{Balance}\nСтаття;Код рядка;План;Прогноз\nД;2000;1;2", "unclear-form")]
    [InlineData($"{Header};unit\n{Firm};тис. дол.", "unclear-currency")]
    [InlineData($"{Header};unit\n{Firm};тис. тугриків", "bad-unit")]
    [InlineData($"{Header};unit;currency\n{Firm};тис. євро;UAH", "bad-currency")]
    [InlineData($"{Header};Revenue, млн грн\n{Firm};1", "unclear-unit")]
    [InlineData($"{Header};unit\n;;грн;грн;грн;грн;\n{Firm};1000", "bad-unit")]
    public void What_the_words_leave_unclear_is_refused(string file, string code) => Assert.Equal(code, Load(file).Refusal().Code);

    [Theory]
    [InlineData($"{Header};unit\n{Firm};тис. дол. США", 10_000, "USD")]
    [InlineData($"Дані у тис. дол. США\n{Header};unit\n{Firm};1000", 10_000, "USD")]
    [InlineData($"{Header}\n;;тис. грн;тис. грн;тис. грн;тис. грн\n{Firm}", 10_000, "UAH")]
    [InlineData("code;year;Assets, тис. грн;Current assets (тис. грн);Equity, грн;Current liabilities тис. грн\nA;2024;10;6;7000;2",
        10_000, "UAH")]
    [InlineData($"code;year;Assets, €;Current assets, €;Equity, €;Current liabilities, €\n{Firm}", 10, "EUR")]
    [InlineData($"edrpou;year;1300;1195;1495;1695\n;;грн;грн;грн;грн\n{Firm}", 10, "UAH")]
    public void A_table_may_name_its_unit_and_currency_in_words(string table, int assets, string currency)
    {
        var loaded = Load(table);

        Assert.Empty(loaded.Problems);
        Assert.Equal((assets, currency), (loaded.Only().Amounts[Item.TotalAssets], loaded.Only().Currency));
        Assert.Equal(assets * 0.7m, loaded.Only().Amounts[Item.Equity]);
    }

    [Theory]
    [InlineData("Показники у гривнях", 10)]
    [InlineData("Показники, грн", 10)]
    [InlineData("Дані у млн грн", 10_000_000)]
    public void The_title_of_line_codes_is_obeyed_and_flagged(string title, int assets)
    {
        var loaded = Book(new(), $"{title}\nedrpou;year;1300;1195;1495;1695\n{Firm}");

        Assert.Equal((assets, "unusual-unit"), (loaded.Only().Amounts[Item.TotalAssets], Assert.Single(loaded.Problems).Code));
    }

    [Fact]
    public void The_unit_option_keeps_its_currency()
    {
        Assert.True(new WrittenOptions(Unit: "тис. євро").TryParse(out var options, out _));
        Assert.Equal((1000, "EUR"), (options.Unit, options.Currency));
        Assert.False(new WrittenOptions(Unit: "тис. євро", Currency: "USD").TryParse(out _, out _));
    }

    [Theory]
    [InlineData("за три місяці, що закінчилися 30 вересня 2024 року", Usual, 30, 3, 20)]
    [InlineData("за період з 01.07.2024 по 30.09.2024", Usual, 30, 3, 20)]
    [InlineData("за період 01.04.2024 – 30.09.2024", Usual, 30, 6, 20)]
    [InlineData("з 1 січня по 30 вересня 2024 р.", Usual, 30, 9, 20)]
    [InlineData("за липень-вересень 2024", Usual, 30, 3, 20)]
    [InlineData("за дев'ять місяців 2024 року", Usual, 30, 9, 20)]
    [InlineData("for the year ended September 30, 2024", Usual, 30, 12, 20)]
    [InlineData("за 9 місяців 2024", "За 3 квартал 2024;За 9 місяців 2024", 20, 9, null)]
    [InlineData("за 9 місяців 2024", "9 міс. 2023;9 міс. 2024", 20, 9, 30)]
    [InlineData("за 9 місяців 2024", "2023;2024", 20, 9, 30)]
    [InlineData("за 9 місяців 2024", "План;Факт", 20, 9, null)]
    public void Flows_have_the_span_that_the_form_states(string title, string captions, int revenue, int months, int? before)
    {
        var loaded = Book(new(), $"{Code}\n{Balance}", Income(title, captions));

        var (amounts, prior) = (loaded.Only().Amounts, loaded.Only().Comparatives.Where(earlier => earlier.Period == new Quarter(2023, 3)));
        Assert.Empty(loaded.Problems);
        Assert.Equal((revenue * 1000, months), (amounts[Item.Revenue], amounts.MonthsOf(Item.Revenue)));
        Assert.Equal(before * 1000, prior.SingleOrDefault()?.Amounts[Item.Revenue]);
    }

    [Theory]
    [InlineData("\u00A0")]
    [InlineData("  ")]
    public void Titles_and_captions_are_read_however_their_words_are_parted(string space)
    {
        var income = Income("for the year ended September 30, 2024", "Last year;Reporting period");
        var loaded = Book(new(), $"{Code}\n{Balance}".Replace(" ", space), income.Replace(" ", space));

        var amounts = loaded.Only().Amounts;
        Assert.Empty(loaded.Problems);
        Assert.Equal((10_000, 20_000, 12), (amounts[Item.TotalAssets], amounts[Item.Revenue], amounts.MonthsOf(Item.Revenue)));
    }

    [Theory]
    [InlineData(null, 9, "flows")]
    [InlineData(FlowSpan.Ytd, 9, null)]
    [InlineData(FlowSpan.Quarter, 3, null)]
    public void A_form_for_a_quarter_is_year_to_date_unless_told_otherwise(FlowSpan? flows, int months, string? option)
    {
        var loaded = Load($"{Code}\n{Balance}\n{Income("за ІІІ квартал 2024 р.")}", new() { Flows = flows });

        Assert.Equal((months, option), (loaded.Only().Amounts.MonthsOf(Item.Revenue), loaded.Problems.SingleOrDefault()?.Option));
    }

    [Theory]
    [InlineData("Разом", true)]
    [InlineData("ВСЬОГО:", true)]
    [InlineData("Усього по групі", true)]
    [InlineData("Total", true)]
    [InlineData("Total Energies", false)]
    public void A_row_of_totals_is_no_enterprise(string code, bool isTotal) =>
        Assert.Equal(isTotal ? "totals-row" : null, Load($"{Header}\n{Firm}\n{code};2024;10;6;7;2").Problems.SingleOrDefault()?.Code);

    [Fact]
    public void A_code_with_and_without_its_zeros_is_flagged()
    {
        var problem = Assert.Single(Load($"{Header}\n00000150;2024;10;6;7;2\n150;2023;10;6;7;2").Problems);

        Assert.Equal((Severity.Flagged, "twin-codes", 3), (problem.Severity, problem.Code, problem.Row));
    }

    [Theory]
    [InlineData("Показник;2023;2024\nTotal assets;8;9\nCurrent assets;4;5\nEquity;4;3", "Pass --enterprise")]
    [InlineData("Показник;2023;2024\nМайно;8;9\nБорги;4;5\nСвоє;4;3", "No caption is known as an item: 'Майно'")]
    [InlineData("enterprise;period;Майно\nA;2024;5", "no amount that is known: 'Майно'")]
    public void A_table_that_is_not_read_is_told_why(string table, string cause) =>
        Assert.Contains(cause, Load(table).Refusal().Message, StringComparison.Ordinal);

    private static string Income(string title = "за 9 місяців 2024 р.", string captions = Usual) =>
        $"Звіт про фінансові результати {title}\nСтаття;Код рядка;{captions}\nДохід;2000;30;20\nПрибуток;2350;3;2";

    private static LoadedFiles Book(ReadOptions options, params string[] sheets) => Load(options, Workbook.Xlsx(
        [.. sheets.Select((text, place) => new Sheet($"Ф{place}", [.. text.Split('\n').Select(CellsOf)]))]));

    private static object?[] CellsOf(string row) => [.. row.Split(';')];
}
