using System.CommandLine;
using System.Globalization;
using Microsoft.Extensions.Time.Testing;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Host.Demo;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Service.Tests.Host.Demo;

public sealed class GeneratorTests
{
    private static readonly Quarter Last = new(2025, 3);

    private static readonly List<Row> Rows =
    [
        .. Generated.Rows(Dataset.Holding(Last)), .. Generated.Rows(Dataset.HoldingPeers(Last)),
        .. Generated.Rows(Dataset.Regulator(Last, 400) with { Sectors = Dataset.MaxSectors }),
    ];

    [Fact]
    public void No_statement_is_refused_or_flagged_even_over_the_longest_span()
    {
        var longest = Generated.Rows(Dataset.Regulator(Last, 60, Dataset.MaxQuarters, seed: -7));
        foreach (var rows in Rows.GroupBy(row => row.Enterprise).Concat(longest.GroupBy(row => row.Enterprise)))
        {
            var ledger = Ledger.Empty;
            foreach (var row in rows)
            {
                var decision = Admission.Decide(new(row.Enterprise, row.ToStatement()), ledger, "UAH", Last.LastDay.AddDays(1));
                Assert.Empty(decision.Findings);
                Assert.Equal(Outcome.Accepted, decision.Outcome);
                ledger = ledger.With(decision.Statement!);
            }
        }
    }

    [Fact]
    public void Balances_and_income_statements_add_up_exactly() => Assert.All(Rows, row =>
    {
        Assert.Equal(row[TotalAssets], row[NoncurrentAssets] + row[CurrentAssets]);
        Assert.Equal(row[TotalAssets], row[Equity] + row[NoncurrentLiabilities] + row[CurrentLiabilities]);
        Assert.Equal(row[OperatingProfit], row[Revenue] - row[CostOfSales] - row[SellingAdminExpenses]);
        Assert.Equal(row[PretaxProfit], row[OperatingProfit] + row[InvestmentResult] + row[FinanceIncome] - row[FinanceCosts]);
    });

    [Fact]
    public void Cash_and_retained_earnings_roll_forward_from_year_to_date_flows()
    {
        foreach (var (before, now) in Rows.Zip(Rows.Skip(1)).Where(pair => pair.First.Enterprise == pair.Second.Enterprise))
        {
            long InQuarter(Item flow) => now[flow] - (now.Period.Number == 1 ? 0 : before[flow]);

            var dividends = before[RetainedEarnings] + InQuarter(NetProfit) - now[RetainedEarnings];
            Assert.True(dividends >= 0 && InQuarter(Revenue) > 0 && InQuarter(CashOutflows) >= 0);
            Assert.Equal(now[Cash], before[Cash] + InQuarter(CashInflows) - InQuarter(CashOutflows) - dividends);
        }
    }

    [Fact]
    public void Everything_is_marked_as_generated_and_no_two_enterprises_share_a_name()
    {
        Assert.All(Rows, row => Assert.Contains("generated", row["tags"].Split(';')));
        Assert.All(Rows, row => Assert.Matches("^GEN-.* Demo ", $"{row.Enterprise} {row["name"]}"));
        Assert.Equal(2500, Generated.Rows(Dataset.Regulator(Last, 2500, 1)).DistinctBy(row => row["name"]).Count());
    }

    [Fact]
    public void Sectors_have_their_own_seasons_and_sizes_spread_widely()
    {
        var rows = Generated.Rows(Dataset.Regulator(new(2024, 4), 300, 4));
        double FirstHalf(string sector) => (double)Sales(sector, 2) / Sales(sector, 4);
        long Sales(string sector, int number) =>
            rows.Where(row => row["sector"] == sector && row.Period.Number == number).Sum(row => row[Revenue]);

        Assert.InRange(FirstHalf("01.11"), 0.2, 0.35);
        Assert.InRange(FirstHalf("35.11"), 0.48, 0.6);
        long[] sizes = [.. rows.Where(row => row.Period.Number == 4).Select(row => row[Revenue]).Order()];
        Assert.InRange(sizes[270] / sizes[30], 10, 100);
        Assert.InRange(rows.Count(row => row["market_cap"] != "") / 4, 3, 30);
        Assert.All(rows, row => Assert.Equal(row["market_cap"] != "", row["tags"].Contains("listed")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void The_number_of_sectors_is_as_asked(int sectors) => Assert.Equal(
        sectors, Generated.Rows(Dataset.Regulator(Last, 600, 1) with { Sectors = sectors }).DistinctBy(row => row["sector"][..2]).Count());

    [Fact]
    public void The_seed_decides_the_bytes_and_the_culture_does_not()
    {
        var usual = Generated.Csv(Dataset.Holding(Last));
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NegativeSign = "−", NumberDecimalSeparator = "," } };

        Assert.Equal(usual, Generated.Csv(Dataset.Holding(Last)));
        Assert.NotEqual(usual, Generated.Csv(Dataset.Holding(Last, seed: 2)));
    }

    [Fact]
    public void The_command_writes_the_scenario_up_to_the_last_quarter_that_has_ended()
    {
        Assert.Equal((0, Generated.Csv(Dataset.Holding(Last)), ""), Run("--scenario holding"));
        Assert.Equal(
            (0, Generated.Csv(Dataset.Regulator(new(2020, 1), 5, 2, 9) with { Sectors = 2 }), ""),
            Run("--enterprises 5 --quarters 2 --sectors 2 --last 2020Q1 --seed 9"));
    }

    [Theory]
    [InlineData("--last soon", "such as 2024Q4")]
    [InlineData("--last 2025Q4", "has not ended")]
    [InlineData("--last 1900Q1", "before 1900")]
    [InlineData("--enterprises 0", "at least one")]
    [InlineData("--quarters 101", "from 1 to 100")]
    [InlineData("--sectors 0", "sectors must be")]
    [InlineData("--scenario holding --sectors 2", "only for the regulator")]
    [InlineData("--scenario holding --enterprises 16", "only 15")]
    public void Wrong_usage_is_named_and_writes_nothing(string arguments, string cause)
    {
        var (exit, output, errors) = Run(arguments);

        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(cause, errors);
    }

    private static (int Exit, string Output, string Errors) Run(string arguments)
    {
        var streams = new InvocationConfiguration { Output = new StringWriter(), Error = new StringWriter() };
        var clock = new FakeTimeProvider(new DateTimeOffset(2025, 12, 31, 12, 0, 0, TimeSpan.Zero));
        var exit = new GenerateCommand(clock).Parse(arguments).Invoke(streams);
        return (exit, streams.Output.ToString()!, streams.Error.ToString()!);
    }
}
