using System.Globalization;
using System.Xml.Linq;
using Monitoring.Host.Demo;
using Monitoring.Service.Tests.Host.Demo;
using Monitoring.Service.Tests.Support;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Service.Tests.Manual;

/// <summary>
/// The files in samples/regulator continue the register that docs/first-hour-regulator.md generates. After changing the generator, run
/// these tests with UPDATE_SAMPLES=1.
/// </summary>
public sealed class RegulatorSampleTests
{
    private const int InRegister = 200;

    /// <summary>The last statement of each enterprise in the register, and of the four that follow them.</summary>
    private readonly List<Row> statements = Generated.Rows(
        Dataset.Regulator(new(2025, 4), enterprises: InRegister + 4, quarters: 1) with { Sectors = 5 });

    [Fact]
    public void The_balance_sheet_form()
    {
        var row = statements[InRegister];
        (string, long)[] lines =
        [
            ("B1010", row[FixedAssets]), ("B1011", row[FixedAssetsGross]), ("B1095", row[NoncurrentAssets]), ("B1100", row[Inventories]),
            ("B1125", row[TradeReceivables]), ("B1155", row[Receivables] - row[TradeReceivables]), ("B1165", row[Cash]),
            ("B1195", row[CurrentAssets]), ("B1300", row[TotalAssets]), ("B1400", row[ShareCapital]), ("B1420", row[RetainedEarnings]),
            ("B1495", row[Equity]), ("B1595", row[NoncurrentLiabilities]), ("B1600", row[ShortTermDebt]), ("B1615", row[TradePayables]),
            ("B1695", row[CurrentLiabilities]), ("B1510", row[LongTermDebt]),
        ];

        AssertSample("filings/form-1.xml", Form(row, "001", lines));
    }

    [Fact]
    public void The_income_statement_form()
    {
        var row = statements[InRegister];
        (string, long)[] lines =
        [
            ("A2000", row[Revenue]), ("A2050", row[CostOfSales]), ("A2130", row[SellingAdminExpenses]), ("A2190", row[OperatingProfit]),
            ("A2250", row[FinanceCosts]), ("A2290", row[PretaxProfit]), ("A2350", row[NetProfit]), ("A2515", row[Depreciation]),
        ];

        AssertSample("filings/form-2.xml", Form(row, "002", lines));
    }

    [Fact]
    public void The_table_in_which_one_equity_has_a_zero_too_many()
    {
        var rows = statements[(InRegister + 1)..];
        rows[1]["equity"] = (rows[1][Equity] * 10).ToString(CultureInfo.InvariantCulture);

        AssertSample("filings/newcomers.csv", [string.Join(',', rows[0].Keys), .. rows.Select(row => string.Join(',', row.Values))]);
    }

    /// <summary>Half of those that made a loss fail, and a few others too, so that no method is perfect.</summary>
    [Fact]
    public void The_failures()
    {
        var failed = statements.Take(InRegister).Where((row, index) => (row[NetProfit] < 0 && index % 2 == 0) || index % 25 == 0);

        AssertSample("failures.csv", ["enterprise,failed_on", .. failed.Select(row => $"{row.Enterprise},2026-03-31")]);
    }

    private static string[] Form(Row row, string number, (string Element, long Amount)[] lines)
    {
        var head = new XElement(
            "DECLARHEAD",
            new XElement("TIN", row.Enterprise),
            new XElement("C_DOC", "S01"),
            new XElement("C_DOC_SUB", number),
            new XElement("PERIOD_MONTH", row["months"]),
            new XElement("PERIOD_YEAR", row.Period.Year));
        var body = new XElement(
            "DECLARBODY",
            new XElement("FIRM_NAME", row["name"]),
            new XElement("FIRM_KVED", row["sector"]),
            lines.Select(line => new XElement(line.Element, line.Amount)));
        return new XElement("DECLAR", head, body).ToString().Split(Environment.NewLine);
    }

    private static void AssertSample(string name, string[] lines)
    {
        var path = Checkout.PathOf("samples", "regulator", name);
        if (Environment.GetEnvironmentVariable("UPDATE_SAMPLES") == "1")
            File.WriteAllLines(path, lines);
        Assert.Equal(lines, File.ReadAllLines(path));
    }
}
