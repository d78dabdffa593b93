namespace Monitoring.Import.Tests.Support;

/// <summary>One invented enterprise's 2024, in thousands: as items, and as the lines of each kind of form that add up to them.</summary>
internal static class Bakery
{
    public const string Code = "00123456";
    public const string Name = "ТОВ Пекарня Світанок";

    public static (string Id, string Ukrainian, decimal Amount)[] Items { get; } =
    [
        ("total_assets", "Валюта балансу", 9000.5m), ("noncurrent_assets", "Необоротні активи", 4000),
        ("fixed_assets", "Основні засоби", 3500),
        ("fixed_assets_gross", "Первісна вартість основних засобів", 6000),
        ("long_term_receivables", "Довгострокова дебіторська заборгованість", 0),
        ("current_assets", "Оборотні активи", 5000.5m), ("inventories", "Запаси", 1500),
        ("receivables", "Дебіторська заборгованість", 2000),
        ("trade_receivables", "Торгова дебіторська заборгованість", 1700), ("current_investments", "Поточні фінансові інвестиції", 100),
        ("cash", "Гроші", 1200.5m), ("equity", "Власний капітал", 3800.5m), ("share_capital", "Статутний капітал", 5000),
        ("retained_earnings", "Нерозподілений прибуток", -1199.5m), ("noncurrent_liabilities", "Довгострокові зобов’язання", 1200),
        ("noncurrent_provisions", "Довгострокові забезпечення", 200), ("current_liabilities", "Поточні зобов'язання", 4000),
        ("short_term_debt", "Короткострокові кредити", 900), ("trade_payables", "Торгова кредиторська заборгованість", 2100),
        ("current_provisions", "Поточні забезпечення", 150), ("revenue", "Виручка", 14000), ("cost_of_sales", "Собівартість", 11000),
        ("selling_admin_expenses", "Адміністративні витрати та витрати на збут", 2800), ("operating_profit", "Операційний прибуток", 200),
        ("investment_result", "Результат від інвестиційної діяльності", -30), ("finance_income", "Фінансові доходи", 20),
        ("finance_costs", "Фінансові витрати", 400), ("pretax_profit", "Прибуток до оподаткування", -210),
        ("net_profit", "Чистий прибуток", -230),
        ("depreciation", "Амортизація", 500), ("long_term_debt", "Довгострокові кредити", 850),
    ];

    public static (int Line, decimal Amount)[] Balance { get; } =
    [
        (1010, 3500), (1011, 6000), (1012, 2500), (1040, 0), (1095, 4000), (1100, 1400), (1101, 900), (1110, 100), (1125, 1700),
        (1135, 200),
        (1136, 50), (1155, 100), (1160, 100), (1165, 1200.5m), (1166, 7), (1195, 4900.5m), (1200, 100), (1300, 9000.5m), (1400, 5000),
        (1420, -1199.5m), (1495, 3800.5m), (1520, 200), (1595, 1200), (1600, 600), (1610, 300), (1615, 2100), (1660, 150), (1695, 3950),
        (1510, 800), (1515, 50), (1700, 50), (1900, 9000.5m),
    ];

    public static (int Line, decimal Amount)[] Income { get; } =
    [
        (2000, 14000), (2050, 11000), (2090, 3000), (2130, 1000), (2150, 1800), (2190, 200), (2220, 20), (2240, 10), (2250, 400),
        (2270, 40),
        (2295, 210), (2355, 230), (2515, 500),
    ];

    public static (int Line, decimal Amount)[] SmallIncome { get; } =
    [
        (2000, 14000), (2120, 300), (2240, 30), (2280, 14330), (2050, 11000), (2180, 3100), (2270, 440), (2285, 14540), (2290, -210),
        (2350, -230),
    ];

    public static (int Line, decimal Amount)[] OldBalance { get; } =
    [
        (30, 3500), (31, 6000), (50, 0), (80, 4000), (100, 1000), (130, 500), (160, 1700), (210, 300), (220, 100), (230, 1000.5m),
        (240, 200),
        (260, 4900.5m), (270, 100), (280, 9000.5m), (300, 5000), (350, -1199.5m), (380, 3800.5m), (430, 200), (480, 1000), (500, 900),
        (440, 800), (450, 50), (530, 2100), (620, 3850), (630, 150), (640, 9000.5m),
    ];

    public static (int Line, decimal Amount)[] OldIncome { get; } =
    [
        (10, 16800), (35, 14000), (40, 11000), (70, 1000), (80, 1800), (100, 200), (120, 20), (130, 10), (140, 400), (160, 40), (175, 210),
        (225, 230), (260, 500), (280, 14000),
    ];

    /// <summary>A header and a row, with cells changed or added.</summary>
    public static object?[][] Table(params (string Column, object? Value)[] changes)
    {
        OrderedDictionary<string, object?> cells = new() { ["edrpou"] = Code, ["name"] = Name, ["kved"] = "10.71" };
        (cells["period"], cells["months"], cells["unit"], cells["currency"]) = ("2024Q4", 12, 1000, "UAH");
        foreach (var (column, value) in Items.Select(item => (item.Id, (object?)item.Amount)).Concat(changes))
            cells[column] = value;
        return [[.. cells.Keys], [.. cells.Values]];
    }

    public static object?[][] LineTable(params IEnumerable<(string Column, decimal Amount)> lines) =>
        [["edrpou", "kved", "year", .. lines.Select(line => line.Column)],
            [123456, "10,71", 2024, .. lines.Select(line => (object)line.Amount)]];

    /// <param name="prior">The comparative, as a share of this period's amount; null for none.</param>
    public static IEnumerable<object?[]> AsPrinted((int Line, decimal Amount)[] lines, bool isBalance, decimal? prior = null) =>
    [
        [null, null, "Дата (рік, місяць, число)", "2025 | 01 | 01"],
        [$"Підприємство {Name}", null, "за ЄДРПОУ", Code],
        ["Вид економічної діяльності", null, "за КВЕД", "10.71"],
        ["Одиниця виміру: тис. грн. з одним десятковим знаком"],
        [isBalance ? "Баланс на 31 грудня 2024 р." : "Звіт про фінансові результати за Рік 2024 р."],
        isBalance
            ? ["Актив", "Код рядка", "На початок звітного періоду", "На кінець звітного періоду"]
            : ["Стаття", "Код рядка", "За звітний період", "За аналогічний період попереднього року"],
        [1, 2, 3, 4],
        .. lines.Select(line => (object?[])(isBalance
            ? ["Баланс", line.Line, line.Amount * prior, line.Amount]
            : ["Стаття", line.Line, line.Amount, line.Amount * prior])),
        ["Керівник", null, "Прізвище Керівника"],
    ];

    /// <param name="form">Such as <c>S0100115</c>.</param>
    public static string AsXml(
        string form, string body, int year = 2024, int month = 12, string filled = "20022025", string encoding = "UTF-8") => $"""
        <?xml version="1.0" encoding="{encoding}"?>
        <DECLAR xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
          <DECLARHEAD>
            <TIN>123456</TIN><C_DOC>{form[..3]}</C_DOC><C_DOC_SUB>{form[3..6]}</C_DOC_SUB><C_DOC_VER>{form[6..]}</C_DOC_VER>
            <PERIOD_MONTH>{month}</PERIOD_MONTH><PERIOD_YEAR>{year}</PERIOD_YEAR><D_FILL>{filled}</D_FILL>
            <LINKED_DOCS><DOC NUM="1"><C_DOC>J01</C_DOC><C_DOC_SUB>777</C_DOC_SUB></DOC></LINKED_DOCS>
          </DECLARHEAD>
          <DECLARBODY>
            {(form[0] == 'J' ? $"<HNAME>{Name}</HNAME><HKVED>10.71</HKVED>" : $"<FIRM_NAME>{Name}</FIRM_NAME><FIRM_KVED>10.71</FIRM_KVED>")}
            <FIRM_RUK>Прізвище Керівника</FIRM_RUK><N1>{year + 1}</N1><N2>01</N2><A1005 xsi:nil="true"/>
            {body}
          </DECLARBODY>
        </DECLAR>
        """;

    /// <param name="pattern">The element's name, with # for the line.</param>
    public static string Elements(string pattern, IEnumerable<(int Line, decimal Amount)> lines, decimal share = 1) =>
        string.Concat(lines.Select(line =>
        pattern.Replace("#", $"{line.Line}", StringComparison.Ordinal) is var name
            ? FormattableString.Invariant($"<{name}>{line.Amount * share}</{name}>")
            : ""));

    public static InputFile Form(string form, string pattern, IEnumerable<(int Line, decimal Amount)> lines) =>
        Files.Of(AsXml(form, Elements(pattern, lines)), $"{form}.xml");
}
