using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Structure;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.History;

public sealed class StatementAnalysisTests
{
    private static readonly Quarter Last = new(2024, 4);
    private static readonly Engine Engine = new(Policy.Default, Currency);

    [Fact]
    public void Balances_are_shares_of_assets_and_flows_of_revenue()
    {
        var earlier = At("2023Q4", $"{Full} total_assets=800 cash=20 revenue=1600/12 net_profit=-80/12 market_cap=0");
        var lines = StatementAnalysis.Of(Engine, Firm("A", earlier, At("2024Q4", Without(Full, "trade_payables"))), Last).Lines
            .ToDictionary(line => line.Id);

        Assert.Equal(new("a1", "Most liquid assets", false, false, 100, 0.1, 50, 0.0625, 50, 1, 0.1 - 0.0625), lines["a1"]);
        Assert.Equal((0.0825, -0.05, 245, 3.0625),
            (lines["net_profit"].Share, lines["net_profit"].ShareBefore, lines["net_profit"].Change, lines["net_profit"].RelativeChange));
        Assert.Equal((900, null), (lines["market_cap"].Change, lines["market_cap"].RelativeChange));
        Assert.Equal((null, null, null), (lines["trade_payables"].Share, lines["trade_payables"].Change, lines["headcount"].Share));
        Assert.Equal(1, new[] { "p1", "p2", "p3", "p4" }.Sum(id => lines[id].Share!.Value), 12);
    }

    [Fact]
    public void It_compares_with_a_year_before_or_else_the_latest_earlier_quarter()
    {
        var withColumn = At("2024Q4", Full) with { Comparatives = [new(Last - 4, Amounts.Parse(Bare))] };
        Assert.Equal(Last - 4, StatementAnalysis.Of(Engine, Firm("A", At("2024Q3", Full), withColumn), Last).Against);
        Assert.Equal(
            Last - 2, StatementAnalysis.Of(Engine, Firm("A", At("2024Q1", Full), At("2024Q2", Full), At("2024Q4", Full)), Last).Against);

        var first = StatementAnalysis.Of(Engine, Firm("A", At("2024Q4", Full)), Last);
        Assert.Equal((null, null), (first.Against, first.TablesBefore));
        Assert.All(first.Lines, line => Assert.Null(line.Change));
    }

    [Fact]
    public void The_tables_show_each_comparison_with_its_amounts()
    {
        var tables = StatementAnalysis.Of(Engine, Firm("A", At("2024Q4", Full)), Last).Tables;
        Assert.Equal(
            [
                new("a1", 100, "p1", 200, -100, false), new("a2", 250, "p2", 80, 170, true), new("a3", 270, "p3", 140, 130, true),
                new LiquidityRow("a4", 380, "p4", 580, 200, true),
            ],
            tables.Liquidity);
        Assert.Equal(
            [-100, -180, -320, 200, 120, -20, 400, 320, 180], tables.Stability.SelectMany(row => row).Select(cell => cell.Surplus));
        Assert.Equal(("normal", 0.413), (tables.Stability[1][1].Grade, Math.Round(tables.Stability[1][1].Weight, 3)));
        Assert.Equal(["partial", "normal", "normal"], tables.Methods.Values.Select(mark => mark.Grade));
    }

    [Fact]
    public void A_comparison_that_lacks_an_item_is_unknown()
    {
        var tables = StatementAnalysis.Of(Engine, Firm("A", At("2024Q4", Without(Full, "short_term_debt"))), Last).Tables;
        Assert.Equal([null, null, true, true], tables.Liquidity.Select(row => row.Holds));
        Assert.All(tables.Methods.Values, mark => Assert.Null(mark.Score));
    }
}
