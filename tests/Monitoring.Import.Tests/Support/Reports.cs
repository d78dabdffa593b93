using Monitoring.Analysis;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Tests.Support;

/// <summary>Reports with items down the rows, shaped as people and their programs write them. The figures are made up.</summary>
internal static class Reports
{
    public const string Balance = """
        Larch Mills Ltd
        Statement of financial position
        (in thousands of euros, except per share data)
        ;Note;FY23;FY24;FY25 Budget;Change, %
        ASSETS
        Non-current assets
        Property, plant and equipment;4;500;560;600;12%
        Trade and other receivables;5;20;40;40;100%
        ;;520;600;640;
        Current assets
        Inventories;6;150;200;210;33%
        Trade and other receivables;5;180;250;260;39%
        Prepayments;;10;;;
        Cash and cash equivalents;;140;150;160;7%
        Total current assets;;480;600;630;25%
        TOTAL ASSETS;;1 000;1 200;1 270;20%
        Equity
        Share capital;;100;100;100;0%
        Profit for the year;;1;2;3;
        Reserves;;299;378;400;
        Equity attributable to owners of the parent;;400;480;503;20%
        Non-controlling interests;;50;60;60;20%
        Non-current liabilities
        Borrowings;7;250;260;270;4%
        Total;;250;260;270;4%
        Current liabilities
        Borrowings;7;100;120;130;20%
        Trade payables;;200;280;307;40%
        Total current liabilities;;300;400;437;33%
        Total equity and liabilities;;1 000;1 200;1 270;20%
        """;

    public const string Income = """
        Income statement
        ;Actual;;Forecast
        ;2023;2024;2025
        Revenue;1 500;1 800;2 000
        Cost of sales;(900);(1 100);(1 200)
        Distribution costs;(100);(120);(130)
        Administrative expenses;(200);(230);(240)
        Depreciation;(5);(6);(7)
        Operating profit;295;344;423
        Finance costs;(35);(44);(45)
        Profit/(loss) before tax;260;300;378
        Profit for the year;208;240;300
        Non-controlling interests;8;10;12
        Margins
        Operating profit;0,2;0,19;0,21
        """;

    public const string CashFlow = """
        ;2023;2024
        Profit before tax;261;301
        Depreciation and amortisation;45;50
        Inventories;-12;-50
        Trade and other receivables;-30;-70
        Net cash from operating activities;264;231
        """;

    public const string Long = """
        Company,Date,Scenario,Metric,"Value, USD thousands"
        Oak,2024-06-30,Actual,Total assets,1000
        Elm,2024-06-30,Actual,Total assets,2000
        Oak,2024-06-30,Budget,Total assets,1100
        Oak,2024-06-30,Actual,Total current assets,400
        Oak,2024-06-30,Actual,Equity,500
        Oak,2024-06-30,Actual,Goodwill,lots
        Oak,2024-06-30,Actual,Current liabilities,200
        Oak,2024-06-30,Actual,Revenue,900.5
        Elm,2024-06-30,Actual,Total current assets,900
        Elm,2024-06-30,Actual,Equity,800
        Elm,2024-06-30,Actual,Current liabilities,500
        """;

    public static ReadOptions OfA { get; } = new() { Enterprise = "A" };

    /// <summary>Options that are written as <c>flows=ytd unit=1000</c>.</summary>
    public static ReadOptions Options(string written)
    {
        var given = written.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .ToDictionary(pair => pair.Split('=')[0], pair => pair.Split('=')[1]);
        var options = new WrittenOptions(
            given.GetValueOrDefault("flows"), given.GetValueOrDefault("unit"), given.GetValueOrDefault("currency"),
            given.GetValueOrDefault("enterprise"), given.GetValueOrDefault("period"));
        Assert.True(options.TryParse(out var parsed, out _));
        return parsed;
    }

    /// <summary>The four required items under a header, with the same amounts in each of its columns, times the column's number.</summary>
    public static string Under(string header, bool hasRevenue = true)
    {
        var columns = Enumerable.Range(1, header.Split('\n')[^1].Count(letter => letter == ';')).ToList();
        (string Caption, int Amount)[] rows =
            [("Total assets", 100), ("Current assets", 60), ("Equity", 70), ("Current liabilities", 20), ("Revenue", 90)];
        var lines = rows.Take(hasRevenue ? 5 : 4)
            .Select(row => $"{row.Caption};{string.Join(';', columns.Select(times => row.Amount * times))}");
        return $"{header}\n{string.Join('\n', lines)}";
    }

    public static InputFile Book(params (string Name, string Text)[] sheets) => Workbook.Xlsx(
        [.. sheets.Select(sheet => new Sheet(sheet.Name, sheet.Text.Split('\n').Select(row => row.Split(';').Cast<object?>())))]);

    public static Amounts In(this LoadedFiles loaded, string period) => loaded.Ledger()[Quarter.Parse(period)]!.Amounts;

    /// <summary>Each statement as its enterprise, period, total assets and the span of its revenue.</summary>
    public static string Outline(this LoadedFiles loaded)
    {
        Assert.Empty(loaded.Problems.Where(problem => problem.Severity == Severity.Refused).Select(problem => problem.Message));
        return string.Join("; ", loaded.Enterprises.SelectMany(enterprise => enterprise.Ledger.Statements.Select(statement =>
            $"{enterprise.Code} {statement.Period} "
            + FormattableString.Invariant($"{statement.Amounts[Item.TotalAssets]:0}/{statement.Amounts.MonthsOf(Item.Revenue)}"))));
    }
}
