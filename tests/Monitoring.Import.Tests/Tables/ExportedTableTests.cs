using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Tables;

/// <summary>Tables as finance sites and data frames export them.</summary>
public sealed class ExportedTableTests
{
    private const string Items = "total_assets,current_assets,equity,current_liabilities";
    private const string Header = $"enterprise,period,{Items}";
    private const string Amounts = "1000,400,500,200";
    private const string Firm = $"A,2024,{Amounts}";

    [Theory]
    [InlineData("--")]
    [InlineData("n/a")]
    [InlineData("N/A")]
    [InlineData("NaN")]
    [InlineData("null")]
    [InlineData("н/д")]
    public void A_mark_of_no_value_is_neither_an_amount_nor_a_label(string mark)
    {
        var loaded = Load($"{Header},cash,sector,group,name,currency,unit\n{Firm},{mark},{mark},{mark},{mark},{mark},{mark}");
        var lines = Load($"edrpou,year,1300,1195,1495,1695,1100,1165,2000,2050\n1,2024,10,6,7,2,{mark},,{mark},").Only().Amounts;

        var statement = loaded.Only();
        Assert.Equal(
            (null, null, null, null), (statement.Amounts[Item.Cash], statement.Sector, statement.Name, loaded.Enterprises[0].Group));
        Assert.Equal((null, 0, null), (lines[Item.Inventories], lines[Item.Cash], lines[Item.CostOfSales]));
    }

    [Theory]
    [InlineData(FlowSpan.Year, "2023-06-30", 12, null)]
    [InlineData(FlowSpan.Ytd, "2023-06-30", 6, "flows")]
    [InlineData(FlowSpan.Ytd, "2023-12-31", 6, null)]
    public void Years_that_end_in_June_are_twelve_months_or_are_flagged(FlowSpan flows, string earlier, int months, string? option)
    {
        var table = $"{Header},revenue\nA,{earlier},{Amounts},900\nA,2024-06-30,{Amounts},1200";

        var loaded = Load(table, new() { Flows = flows });

        Assert.Equal((months, option), (loaded.Ledger().Latest!.Amounts.MonthsOf(Item.Revenue), loaded.Problems.SingleOrDefault()?.Option));
        Assert.Contains("--flows year", Load(table).Refusal().Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"{Header},\"Market cap, USD\"\n{Firm},140", "CNY", "bad-currency")]
    [InlineData($"{Header},\"Market cap, USD\"\n{Firm},140", null, "unclear-currency")]
    [InlineData($"{Header},\"Market cap, USD\"\n{Firm},140", "USD", "USD")]
    [InlineData($"{Header},\"Market cap, USD\"\n{Firm},", "CNY", "CNY")]
    [InlineData($"in EUR\n{Header},\"Revenue, USD\"\n{Firm},140", null, "bad-currency")]
    [InlineData($"{Header},reportedCurrency\n{Firm},EUR", null, "EUR")]
    [InlineData($"{Header},cash\nA,2024,\"$1,000.00\",$400,500 USD,$ 200,($0)", "USD", "USD")]
    [InlineData($"{Header}\nA,2024,€1000,€400,500 €,€200", null, "EUR")]
    [InlineData($"{Header}\nA,2024,$1000,$400,$500,$200", null, "unclear-currency")]
    [InlineData($"{Header},currency\nA,2024,$1000,400,500,200,EUR", null, "bad-currency")]
    public void An_amounts_currency_must_be_its_statements(string table, string? given, string expected)
    {
        var loaded = Load(table, new() { Unit = 1, Currency = given });

        Assert.Equal(expected, loaded.Accepted == 1 ? loaded.Only().Currency : loaded.Refusal().Code);
    }

    [Theory]
    [InlineData("Stockholders Equity,Minority Interest", "500,100", 600)]
    [InlineData("Equity,Non-controlling interests,Total non-current liabilities", "500,100,200", 600)]
    [InlineData("Shareholders' Equity,Minority Interest,Total Liabilities", "600,100,400", 600)]
    [InlineData("Total Equity,Stockholders Equity,Minority Interest", "600,500,100", 600)]
    [InlineData("totalStockholderEquity", "500", 500)]
    [InlineData("Equity,Власний капітал", "500,500", 500)]
    [InlineData("Equity,Власний капітал", ",500", 500)]
    public void Equity_is_counted_once_and_with_its_minority_interest(string headers, string cells, int equity) => Assert.Equal(
        equity,
        Load($"Symbol,Period Ending,Total Assets,Current Assets,Current Liabilities,{headers}\nA,2024-12-31,1000,400,200,{cells}")
            .Only().Amounts[Item.Equity]);

    [Fact]
    public void A_table_that_was_always_read_gains_no_items_and_keeps_its_year()
    {
        var statement = Load($"enterprise,year,Period Ending,{Items},Net Receivables,revenue\nA,2024,2024-06-30,{Amounts},5,9").Only();

        Assert.Equal(("2024Q4", null), (statement.Period.ToString(), statement.Amounts[Item.Receivables]));
    }

    [Theory]
    [InlineData("12/28/2013", "2014Q4")]
    [InlineData("28/12/2013", "2015Q1")]
    [InlineData("2013-12-28", null)]
    public void Any_row_settles_the_order_of_day_and_month(string other, string? period)
    {
        var loaded = Load($"{Header}\nA,1/3/2015,{Amounts}\nB,{other},{Amounts}");

        Assert.Equal(period, loaded.Enterprises.SingleOrDefault(enterprise => enterprise.Code == "A")?.Ledger.Latest!.Period.ToString());
    }
}
