using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;
using static Monitoring.Import.Tests.Support.Reports;

namespace Monitoring.Import.Tests.Across;

/// <summary>What the words around a report's amounts say of their unit, their currency and the financial year.</summary>
public sealed class TitleTests
{
    [Theory]
    [InlineData("kEUR", 1_000, "EUR")]
    [InlineData("P&L, TEUR", 1_000, "EUR")]
    [InlineData("MSEK", 1_000_000, "SEK")]
    [InlineData("SEK m", 1_000_000, "SEK")]
    [InlineData("Amounts in M€", 1_000_000, "EUR")]
    [InlineData("EUR x 1,000", 1_000, "EUR")]
    [InlineData("NOK 1 000", 1_000, "NOK")]
    [InlineData("Accounts (in 1,000 EUR)", 1_000, "EUR")]
    [InlineData("000 UAH", 1_000, "UAH")]
    [InlineData("т.грн", 1_000, "UAH")]
    [InlineData("PLN tys.", 1_000, "PLN")]
    [InlineData("HK$'000", 1_000, "HKD")]
    [InlineData("A$m", 1_000_000, "AUD")]
    [InlineData("RMB'000", 1_000, "CNY")]
    [InlineData("R$ mil", 1_000, "BRL")]
    [InlineData("USD Mil", 1_000_000, "USD")]
    [InlineData("(₹ in lakhs)", 100_000, "INR")]
    [InlineData("INR crore", 10_000_000, "INR")]
    [InlineData("USD ($) shares in Thousands, $ in Millions", 1_000_000, "USD")]
    [InlineData("Euros and shares in thousands, EUR", 1_000, "EUR")]
    [InlineData("Tron, in euros, with a capital of EUR 1,000", 1, "EUR")]
    [InlineData("In euros, for loans over 5 M€ or 20 000 EUR", 1, "EUR")]
    public void A_unit_is_read_however_it_is_shortened(string title, int unit, string currency)
    {
        Assert.All([$"{title}\n;2024", $"{title};2024"], header =>
        {
            var statement = Load(Under(header), OfA).Only();
            Assert.Equal((100m * unit, currency), (statement.Amounts[Item.TotalAssets], statement.Currency));
        });
    }

    [Fact]
    public void Each_company_keeps_the_currency_of_its_heading()
    {
        var loaded = Load(Under("in thousands\n;Oak Ltd (GBP);Elm GmbH, €m;ТОВ Євро"), Options("period=2024 currency=UAH"));

        Assert.Equal("Elm GmbH 2024Q4 200000000/12; Oak Ltd 2024Q4 100000/12; ТОВ Євро 2024Q4 300000/12", loaded.Outline());
        Assert.Equal(["EUR", "GBP", "UAH"], loaded.Enterprises.SelectMany(one => one.Ledger.Statements).Select(one => one.Currency));
    }

    [Fact]
    public void A_subtotal_is_no_company() => Assert.Equal(
        "Elm Ltd 2024Q4 200/12; Oak Ltd 2024Q4 100/12", Load(Under(";Oak Ltd;Elm Ltd;Subtotal"), Options("period=2024")).Outline());

    [Theory]
    [InlineData("Fiscal year is July - June.\n;FY 2024;FY 2023", "", "A 2023Q2 200/12; A 2024Q2 100/12")]
    [InlineData("Year end: March\n;2024;2023", "", "A 2023Q1 200/12; A 2024Q1 100/12")]
    [InlineData("FYE 30 September\n;2023/24", "", "A 2024Q3 100/12")]
    [InlineData("Фінансовий рік закінчується 30 червня\n;2024", "", "A 2024Q2 100/12")]
    [InlineData("For the year ended 31 January 2024\n;2024;2023", "", "A 2022Q4 200/12; A 2023Q4 100/12")]
    [InlineData("For the year ended 31 January 2024\n;FY23;FY22", "", "A 2022Q4 200/12; A 2023Q4 100/12")]
    [InlineData("Oak (fiscal year ends June 30)\n;Q1 FY24;Q2 FY24", "flows=ytd", "A 2023Q3 100/3; A 2023Q4 200/6")]
    [InlineData("Year ended 31 March 2024\n;FY24;\n;Q3;Q4", "flows=quarter", "A 2023Q4 100/3; A 2024Q1 200/3")]
    [InlineData("Year end: June\n;YTD Dec 2023", "", "A 2023Q4 100/6")]
    [InlineData("For the half-year ended 30 June 2024\n;2024", "", "A 2024Q2 100/6")]
    [InlineData(";26 weeks ended 29 June 2024", "", "A 2024Q2 100/6")]
    public void Years_and_their_quarters_follow_the_financial_year(string header, string options, string expected)
    {
        var loaded = Load(Under(header), Options($"enterprise=A {options}"));

        Assert.Equal(expected, loaded.Outline());
        Assert.DoesNotContain(loaded.Problems, problem => problem.Code == "calendar-assumed");
    }

    [Fact]
    public void A_footnote_may_give_the_end_of_the_year() =>
        Assert.Equal("A 2024Q1 100/12", Load($"{Under(";2024")}\nThe financial year ends on 31 March.", OfA).Outline());

    [Theory]
    [InlineData(";Q1 FY24")]
    [InlineData("Year end: June\n;Q1 2024")]
    public void A_quarter_that_may_be_the_financial_years_is_noted(string header)
    {
        var loaded = Load(Under(header), Options("enterprise=A flows=quarter"));

        Assert.Equal("A 2024Q1 100/3", loaded.Outline());
        Assert.Contains(loaded.Problems, problem => problem.Code == "calendar-assumed");
    }

    [Theory]
    [InlineData("Working capital days")]
    [InlineData("Оборотність, днів")]
    [InlineData("Budget")]
    public void Days_and_budgets_under_the_figures_are_not_read(string heading)
    {
        var amounts = Load($"{Under(";2024")}\n{heading}\nInventories;4\nOperating profit;3", OfA).Only().Amounts;

        Assert.Null(amounts[Item.Inventories]);
        Assert.Null(amounts[Item.OperatingProfit]);
    }

    [Fact]
    public void UK_accounts_give_total_assets_without_naming_them()
    {
        const string Sheet = """
            Balance sheet as at 31 March 2024
            ;Notes;2024;
            ;;£;£
            Fixed assets
            Tangible assets;5;;600
            Current assets
            Stocks;6;150;
            Debtors;7;250;
            ;;400;
            Creditors: amounts falling due within one year;8;(200);
            Net current assets;;;200
            Total assets less current liabilities;;;800
            Creditors: amounts falling due after more than one year;9;;(300)
            Net assets;;;500
            """;

        var amounts = Load(Sheet, OfA).In("2024Q1");

        Assert.Equal((1000, 400), (amounts[Item.TotalAssets], amounts[Item.CurrentAssets]));
        Assert.Equal((200, 500), (amounts[Item.CurrentLiabilities], amounts[Item.Equity]));
    }

    [Fact]
    public void A_revenue_of_2000_is_no_line_code()
    {
        const string Sheet = ";2024\nTotal current assets;400\nTotal assets;1000\nTotal current liabilities;200\nTotal equity;500\n"
            + "Revenue;2000\nNet profit;50";

        Assert.Equal(2000, Load(Sheet, OfA).Only().Amounts[Item.Revenue]);
    }
}
