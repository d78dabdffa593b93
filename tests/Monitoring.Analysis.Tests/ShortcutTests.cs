using System.Globalization;
using System.Text;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;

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
