using System.Globalization;
using Monitoring.Host.Demo;
using Monitoring.Service.Tests.Support;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Service.Tests.Host.Demo;

/// <summary>The files in samples/ come from the generator. After changing it, run these tests with UPDATE_SAMPLES=1.</summary>
public sealed class SampleFileTests
{
    private static readonly Dataset Bakeries = Dataset.Regulator(
        new(2025, 4), enterprises: 12, quarters: 8, seed: 1) with
    { Sectors = 1 };

    private static readonly (string Code, Func<Row, long> Amount)[] Lines =
    [
        ("1010", row => row[FixedAssets]), ("1011", row => row[FixedAssetsGross]), ("1040", row => row[LongTermReceivables]),
        ("1095", row => row[NoncurrentAssets]), ("1100", row => row[Inventories]), ("1125", row => row[TradeReceivables]),
        ("1155", row => row[Receivables] - row[TradeReceivables]), ("1160", row => row[CurrentInvestments]), ("1165", row => row[Cash]),
        ("1195", row => row[CurrentAssets]), ("1300", row => row[TotalAssets]), ("1400", row => row[ShareCapital]),
        ("1420", row => row[RetainedEarnings]), ("1495", row => row[Equity]), ("1520", row => row[NoncurrentProvisions]),
        ("1595", row => row[NoncurrentLiabilities]), ("1600", row => row[ShortTermDebt]), ("1615", row => row[TradePayables]),
        ("1660", row => row[CurrentProvisions]), ("1695", row => row[CurrentLiabilities]),
        ("2000", row => row[Revenue]), ("2050", row => row[CostOfSales]), ("2130", row => row[SellingAdminExpenses]),
        .. ProfitOrLoss("2190", "2195", OperatingProfit), ("2220", row => row[FinanceIncome]), ("2250", row => row[FinanceCosts]),
        .. ProfitOrLoss("2240", "2270", InvestmentResult), .. ProfitOrLoss("2290", "2295", PretaxProfit),
        .. ProfitOrLoss("2350", "2355", NetProfit), ("2515", row => row[Depreciation]), ("3195", row => row[OperatingCashFlow]),
        ("1510", row => row[LongTermDebt]),
    ];

    [Fact]
    public void By_item_id() => AssertInStep("statements.csv", Generated.Csv(Bakeries));

    [Fact]
    public void By_line_code()
    {
        string[] labels = ["enterprise", "name", "sector", "tags", "period"];
        var rows = Generated.Rows(Bakeries).Select(row => new Row(
            [.. labels.Select(label => (label, row[label])), .. Lines.Select(line => (line.Code, Text(line.Amount(row))))]));

        AssertInStep("line-codes.csv", Csv([.. rows]));
    }

    [Fact]
    public void With_faults()
    {
        var rows = Generated.Rows(Bakeries with { Enterprises = 8, Quarters = 1, Seed = 2 });
        rows[1]["equity"] = Text(rows[1][Equity] + (rows[1][TotalAssets] / 10));
        rows[2]["current_liabilities"] = "";
        rows[3]["revenue"] = "see note 4";
        rows[4]["period"] = "2099Q4";
        rows[5]["cash"] = Text(-rows[5][Cash]);

        AssertInStep("faults.csv", Csv(rows));
    }

    private static (string, Func<Row, long>)[] ProfitOrLoss(string profit, string loss, Analysis.Statements.Item item) =>
        [(profit, row => Math.Max(0, row[item])), (loss, row => Math.Max(0, -row[item]))];

    private static string Text(long amount) => amount.ToString(CultureInfo.InvariantCulture);

    private static string Csv(List<Row> rows) =>
        string.Concat(rows.Select(row => string.Join(',', row.Values)).Prepend(string.Join(',', rows[0].Keys)).Select(line => line + "\n"));

    private static void AssertInStep(string name, string generated)
    {
        var path = Checkout.PathOf("samples", name);
        if (Environment.GetEnvironmentVariable("UPDATE_SAMPLES") == "1")
            File.WriteAllText(path, generated);
        Assert.Equal(generated, File.ReadAllText(path));
    }
}
