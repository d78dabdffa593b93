using System.Globalization;
using System.Text;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Tests;

/// <summary>The quick ways with numbers give what the framework's own give.</summary>
public sealed class ShortcutTests
{
    [Fact]
    public void An_amount_becomes_the_same_double_as_by_a_cast()
    {
        var random = new Random(1);
        for (var round = 0; round < 20_000; round++)
        {
            var bits = random.NextInt64() >> random.Next(63);
            var amount = new decimal((int)bits, (int)(bits >> 32), round % 7 == 0 ? 3 : 0, round % 2 == 0, (byte)(round % 3));

            Assert.Equal((double)amount, ((decimal?)amount).OrUnknown());
        }
    }

    [Fact]
    public void Amounts_keep_their_digits_and_spans_whether_or_not_all_are_whole()
    {
        const string Flows = "revenue=-7/3 cost_of_sales=0/6 net_profit=35184372088831/9 cash_outflows=9/12";
        foreach (var cash in new[] { "30", "30.0", "0.25", "35184372088832", "-999999999999999999999" })
            Assert.Equal($"cash={cash} {Flows}", Amounts.Parse($"cash={cash} {Flows}").ToString());

        Assert.Equal(Amounts.Parse($"cash=30 {Flows}"), Amounts.Parse($"cash=30.0 {Flows}"));
        Assert.Equal(Amounts.Parse("cash=30").GetHashCode(), Amounts.Parse("cash=30.0").GetHashCode());
        Assert.NotEqual(Amounts.Parse("revenue=1/6"), Amounts.Parse("revenue=1/12"));
    }

    [Fact]
    public void Whole_amounts_score_in_doubles_as_they_do_in_decimals()
    {
        var (random, engine) = (new Random(2), new Engine(Policy.Default, "UAH"));
        for (var round = 0; round < 200; round++)
        {
            var years = Enumerable.Range(2022, 2).Select(year => (Period: new Quarter(year, 4), Items: Item.All.ToArray()
                .Where(item => item.IsRequired || random.Next(8) > 0)
                .Select(item => (Item: item, Amount: AnyAmount())).ToList())).ToList();

            Assert.Equal(ValuesWith(1.0m), ValuesWith(1m));

            double[] ValuesWith(decimal one)
            {
                var statements = years.Select(year => new Statement(
                    year.Period,
                    year.Items.Aggregate(new AmountsBuilder(), (all, each) => all.Set(each.Item, each.Amount * one, 12)).Build()));
                return engine.Prepare(new Enterprise("E", Ledger.Of(statements)))[^1].Values;
            }
        }

        // Past 2⁴⁰, the cast of 365 times a decimal with a place may itself be off by the last bit.
        long AnyAmount() => (random.NextInt64(1L << 40) >> random.Next(40)) * (random.Next(9) == 0 ? -1 : 1);
    }

    [Fact]
    public void A_sample_is_in_order_at_any_size_and_with_near_ties()
    {
        var random = new Random(3);
        for (var size = 0; size < 3_000; size += 1 + (size / 3))
        {
            double[] values = [.. Enumerable.Range(0, size).Select(_ => (random.Next(2) == 0 ? -1 : 1) * random.Next(4) switch
            {
                0 => random.Next(3),
                1 => 1 + (random.NextDouble() / 1e9),
                _ => Math.ScaleB(random.NextDouble(), random.Next(-1070, 1020)),
            })];

            Assert.Equal(values.Order(), Sample.Of(values, value => value).Values.ToArray());
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-0.05)]
    [InlineData(0.001)]
    [InlineData(0.000999)]
    [InlineData(120)]
    [InlineData(2.0 / 3)]
    [InlineData(-0.00100200300400567)]
    [InlineData(0.9999999999999)]
    [InlineData(999.9999999999)]
    [InlineData(123456.789)]
    public void The_score_table_writes_twelve_digits(double score)
    {
        var engine = new Engine(Policy.Default, "UAH");
        var scores = new CohortScores(new("10", new(2024, 4)), [engine.Methods[0]], ["A"], [score], [0], new(1, []));
        var csv = new StringBuilder();

        new ScoreTable(scores.Methods, withRatios: false).AppendCsv(csv, scores.Row(0));

        Assert.Equal(score.ToString("G12", CultureInfo.InvariantCulture), csv.ToString().Split(',')[2]);
    }
}
