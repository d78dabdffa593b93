using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;
using static Monitoring.Import.Tests.Support.Reports;

namespace Monitoring.Import.Tests.Across;

/// <summary>What the rows of a report mean.</summary>
public sealed class CaptionTests
{
    [Fact]
    public void A_management_workbook_is_read_by_its_sections_and_its_sheets_join()
    {
        var loaded = Load(OfA, Book(("BS", Balance), ("PL", Income), ("Sheet3", CashFlow), ("Budget 2025", Under(";2025"))));

        Assert.Equal("A 2023Q4 1000000/12; A 2024Q4 1200000/12", loaded.Outline());
        Assert.Equal("EUR", loaded.Ledger().Currency);
        AssertAmounts(
            "total_assets=1200 noncurrent_assets=600 fixed_assets=560 long_term_receivables=40 current_assets=600 inventories=200 "
            + "receivables=250 cash=150 equity=540 share_capital=100 noncurrent_liabilities=260 long_term_debt=260 current_liabilities=400 "
            + "short_term_debt=120 trade_payables=280 revenue=1800 cost_of_sales=1100 selling_admin_expenses=350 operating_profit=344 "
            + "finance_costs=44 pretax_profit=300 net_profit=240 depreciation=50 operating_cash_flow=231",
            loaded.In("2024Q4"), unit: 1000);
        Assert.Contains(
            loaded.Problems, problem => problem.Message.EndsWith("not used: 'Prepayments', 'Reserves'.", StringComparison.Ordinal));
        Assert.Contains(loaded.Problems, problem => problem.Message.EndsWith("'FY25 Budget', 'Change, %'.", StringComparison.Ordinal));
        Assert.Contains(loaded.Problems, problem => problem is { Code: "skipped", File: "book.xlsx, sheet Budget 2025" });
    }

    [Fact]
    public void Statements_one_below_another_and_in_separate_files_read_as_their_workbook_does()
    {
        var expected = Load(OfA, Book(("BS", Balance), ("PL", Income), ("CF", CashFlow))).In("2024Q4");

        var stacked = Load($"{Balance}\n\n{Income}\nCash flow statement\n{CashFlow}".Replace(";Note;", ";Notes;"), OfA);
        var apart = Load(OfA with { Unit = 1000 }, Of(CashFlow, "c"), Of(Income, "b"), Of(Balance, "a"));

        Assert.Equal(expected, apart.In("2024Q4"));
        Assert.Equal(expected, stacked.In("2024Q4"));
    }

    [Theory]
    [InlineData("""
        Balance Sheet
        "As of December 31, 2024"
        ,Total
        ASSETS,
           Current Assets,
              Bank Accounts,
                 1010 Checking,"1,201.00"
              Total Bank Accounts,"$1,201.00"
              Accounts Receivable,
                 Accounts Receivable (A/R),299.00
              Total Accounts Receivable,$299.00
           Total Current Assets,"$1,500.00"
           Total Fixed Assets,$500.00
        TOTAL ASSETS,"$2,000.00"
        LIABILITIES AND EQUITY,
              Total Current Liabilities,$700.00
           Total Liabilities,$700.00
           Equity,
              Net Income,"1,400.00"
              Retained Earnings,-$100.00
           Total Equity,"$1,300.00"
        TOTAL LIABILITIES AND EQUITY,"$2,000.00"
        """,
        "total_assets=2000 fixed_assets=500 current_assets=1500 receivables=299 cash=1201 equity=1300 retained_earnings=-100 "
        + "current_liabilities=700")]
    [InlineData("""
        Balance Sheet
        As at 31 December 2024
        ,Account,31 Dec 2024
        Assets,,
        ,Bank,
        ,Business account,100
        ,Total Bank,100
        ,Current Assets,
        ,Accounts Receivable,300
        ,Total Current Assets,300
        ,Fixed Assets,
        ,Van,600
        ,Total Fixed Assets,600
        Total Assets,,1000
        ,Total Current Liabilities,250
        ,Net Assets,750
        """,
        "total_assets=1000 fixed_assets=600 current_assets=400 receivables=300 cash=100 equity=750 current_liabilities=250")]
    [InlineData("""
        ,2024-12-31
        Total Debt,90.0
        Common Stock Equity,480.0
        Total Equity Gross Minority Interest,500.0
        Minority Interest,20.0
        Stockholders Equity,480.0
        Total Liabilities Net Minority Interest,500.0
        Long Term Debt,60.0
        Current Liabilities,200.0
        Current Debt,30.0
        Commercial Paper,10.0
        Total Assets,1000.0
        Net PPE,
        Current Assets,400.0
        Inventory,NaN
        Cash And Cash Equivalents,70.0
        Cash Equivalents,20.0
        Receivables,130.0
        Other Receivables,30.0
        Accounts Receivable,100.0
        """,
        "total_assets=1000 current_assets=400 receivables=130 cash=70 equity=500 long_term_debt=60 current_liabilities=200 "
        + "short_term_debt=30")]
    [InlineData("""
        ;2024
        Net sales;880
        Fees;20
        Total revenues;900
        Raw materials;(300)
        Interest income (expense), net;(4)
        Net income;50
        Total current assets;400
        Total assets;1000
        Total current liabilities;200
        Total equity;800
        Cash flow
        Sales;870
        Net cash from operating activities;60
        """,
        "total_assets=1000 current_assets=400 equity=800 current_liabilities=200 revenue=900 net_profit=50 operating_cash_flow=60")]
    [InlineData("""
        Стаття;2024 рік
        I. Необоротні активи
        Основні засоби;600
        Усього за розділом I;600
        II. Оборотні активи
        Виробничі запаси;70
        Готова продукція;30
        Витрати майбутніх періодів;
        Грошові кошти;300
        Усього за розділом II;400
        Баланс;1000
        I. Власний капітал
        Усього за розділом I;500
        III. Поточні зобов'язання і забезпечення
        Кредити банків;500
        Усього за розділом III;500
        Баланс;1000
        Чистий дохід від реалізації продукції (товарів, робіт, послуг);900
        Чистий фінансовий результат:
        прибуток;-
        збиток;(40)
        """,
        "total_assets=1000 noncurrent_assets=600 fixed_assets=600 current_assets=400 inventories=100 cash=300 equity=500 "
        + "current_liabilities=500 short_term_debt=500 revenue=900 net_profit=-40")]
    [InlineData("""
        Item;2024
        Non-current assets;600
        Current assets;400
        Equity;500
        Loans;280
        Deferred tax;20
        Non-current liabilities;300
        Loans;50
        Other;150
        Current liabilities;200
        Net loss;15
        """,
        "total_assets=1000 noncurrent_assets=600 current_assets=400 equity=500 noncurrent_liabilities=300 long_term_debt=280 "
        + "current_liabilities=200 short_term_debt=50 net_profit=-15")]
    [InlineData("""
        Code;Account;2024
        1010;Till;100
        1100;Customers;300
        1300;Deposits;5
        1999;Total current assets;405
        2999;Total assets;1000
        2000;Suppliers;200
        3500;Total current liabilities;200
        3999;Total equity;800
        """,
        "total_assets=1000 current_assets=405 equity=800 current_liabilities=200")]
    public void Ledgers_finance_sites_and_forms_without_codes_are_read(string report, string expected) =>
        AssertAmounts(expected, Load(report, OfA with { Currency = "USD" }).In("2024Q4"));

    [Theory]
    [InlineData("Revenue;1;2", "repeated-caption", 7)]
    [InlineData("Inventories;12 34;5", "not-a-number", 7)]
    [InlineData("Inventories;1.5 bn;5", "not-a-number", 7)]
    [InlineData("Inventories;€5;5", "bad-currency", 7)]
    [InlineData("Market cap, EUR;5;", "bad-currency", 7)]
    public void A_bad_cell_is_named_and_refuses_its_own_statement(string row, string code, int number)
    {
        var loaded = Load($"{Under(";2023;2024")}\n{row.Replace(";2", ";180")}", OfA with { Currency = "USD" });

        Assert.Equal((1, 1), (loaded.Accepted, loaded.Refused));
        Assert.Equal((code, number, "2023Q4"), (loaded.Refusal().Code, loaded.Refusal().Row, loaded.Refusal().Period));
    }

    [Theory]
    [InlineData(";2024;;2024\nCurrent assets;4;Equity;8\nTotal assets;10;Current liabilities;2", "side by side")]
    [InlineData("Item,2024\nCurrent assets,400\nTotal assets,1,000\nEquity,800", "Row 3 has more cells")]
    public void A_sheet_whose_amounts_could_be_taken_for_others_is_refused(string sheet, string cause) =>
        Assert.Contains(cause, Load(sheet, OfA).Refusal().Message, StringComparison.Ordinal);

    [Fact]
    public void Working_sheets_beside_a_table_are_only_noted()
    {
        var entries = string.Concat(Enumerable.Repeat("Cash;5\nSales;7\n", 2_501));

        var loaded = Load(Book(("Table", Csv(Bakery.Table(), ";")), ("Analysis", Under(";2024")), ("Entries", entries)));

        Assert.Equal(1, loaded.Accepted);
        Assert.Equal(["skipped", "skipped"], loaded.Problems.Select(problem => problem.Code));
    }

    [Fact]
    public void A_bad_income_statement_refuses_the_balance_sheet_that_it_would_have_joined()
    {
        var loaded = Load(OfA, Book(("BS", Balance), ("PL", Income.Replace("1 800", "1 80"))));

        Assert.Equal((1, 1, "2024: Revenue"), (loaded.Accepted, loaded.Refused, loaded.Refusal().Column?.Replace("Actual / ", "")));
    }

    [Fact]
    public void An_income_statement_that_comes_later_adds_to_the_stored_balance_sheet()
    {
        var stored = Load(Balance, OfA).Ledger();
        using var later =
            ImportReader.Read([Of(Income)], OfA with { Unit = 1000, Currency = "EUR" }, TestContext.Current.CancellationToken);

        var filing = later.Enterprises.Single().Filings[^1].Filing;
        var amounts = Admission.Decide(filing, stored, "EUR", new(2026, 1, 1)).Statement!.Amounts;

        Assert.Equal((1_200_000, 1_800_000), (amounts[Item.TotalAssets], amounts[Item.Revenue]));
    }

    [Fact]
    public void Last_years_flows_without_their_balance_sheet_are_comparatives()
    {
        const string Interim = ";Nine months ended September 30,\n;2024;2023\nRevenue;90;80\nNet income;9;8";

        var loaded = Load(OfA, Of(Under(";30.09.2024;31.12.2023", hasRevenue: false)), Of(Interim));

        Assert.Equal("A 2023Q4 200/0; A 2024Q3 100/9", loaded.Outline());
        var comparative = Assert.Single(loaded.Ledger().Latest!.Comparatives);
        Assert.Equal((new Quarter(2023, 3), 80), (comparative.Period, comparative.Amounts[Item.Revenue]));
    }

    [Fact]
    public void A_long_table_gathers_each_statement_from_anywhere_in_it()
    {
        var loaded = Load(Long, new() { Flows = FlowSpan.Year });

        Assert.Equal("Elm 2024Q2 2000000/0; Oak 2024Q2 1000000/12", loaded.Outline());
        Assert.Equal("USD", loaded.HomeCurrency);
        Assert.Equal(["unknown-captions", "skipped"], loaded.Problems.Select(problem => problem.Code));
        Assert.Equal("flows", Load(Long).Refusal().Option);
    }

    [Fact]
    public void A_long_table_of_line_codes_is_in_thousands_of_hryvnias()
    {
        var rows = Bakery.Balance.Concat(Bakery.Income).Select(line => (object?[])[123456, 2024, line.Line, line.Amount, "Північ", 1]);

        var loaded = Load(Csv([["ЄДРПОУ", "Рік", "Код рядка", "Сума", "Група", "Версія файлу"], .. rows], ";"));

        Assert.Equal(("00123456 2024Q4 9000500/12", "UAH"), (loaded.Outline(), loaded.HomeCurrency));
        Assert.Equal(("Північ", "These columns were not used: Версія файлу."), (loaded.Enterprises[0].Group, loaded.Problems[0].Message));
    }

    private static void AssertAmounts(string expected, Amounts amounts, int unit = 1) => Assert.Equal(
        expected.Split(' '),
        Item.All.ToArray().Where(amounts.Has).Select(item => FormattableString.Invariant($"{item.Id}={amounts[item] / unit:0.##}")));
}
