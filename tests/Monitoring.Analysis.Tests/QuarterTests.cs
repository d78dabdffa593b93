using System.Globalization;
using System.Text.Json;

namespace Monitoring.Analysis.Tests;

public sealed class QuarterTests
{
    [Theory]
    [InlineData("2024Q1", "2024-01-01", "2024-03-31")]
    [InlineData("2024Q2", "2024-04-01", "2024-06-30")]
    [InlineData("2024Q3", "2024-07-01", "2024-09-30")]
    [InlineData("2024Q4", "2024-10-01", "2024-12-31")]
    public void A_quarter_holds_its_first_and_last_day_and_no_other(string text, string first, string last)
    {
        var quarter = Quarter.Parse(text);

        Assert.Equal(Day(last), quarter.LastDay);
        Assert.Equal([quarter, quarter], [Quarter.Containing(Day(first)), Quarter.Containing(Day(last))]);
        Assert.Equal(quarter - 1, Quarter.Containing(Day(first).AddDays(-1)));
        Assert.Equal(quarter + 1, Quarter.Containing(Day(last).AddDays(1)));
    }

    [Theory]
    [InlineData("2024-04-01", "2024Q1")]
    [InlineData("2024-02-29", "2024Q1")]
    [InlineData("2023-01-28", "2022Q4")]
    [InlineData("2023-02-14", "2022Q4")]
    [InlineData("2023-02-15", "2023Q1")]
    [InlineData("2024-11-15", "2024Q3")]
    [InlineData("2024-11-16", "2024Q4")]
    public void A_date_belongs_to_the_nearest_quarter_end(string date, string expected) =>
        Assert.Equal(expected, Quarter.EndingNearest(Day(date)).ToString());

    [Theory]
    [InlineData("1900Q1", true)]
    [InlineData("2999q4", true)]
    [InlineData("1899Q4", false)]
    [InlineData("3000Q1", false)]
    [InlineData("2024Q0", false)]
    [InlineData("2024Q5", false)]
    [InlineData("+024Q1", false)]
    [InlineData("2024Q1 ", false)]
    [InlineData("", false)]
    [InlineData(null, false)]
    public void Only_a_year_and_a_number_in_range_are_read(string? text, bool read) => Assert.Equal(read, Quarter.TryParse(text, out _));

    [Fact]
    public void Arithmetic_and_order_cross_the_year()
    {
        var (last, first) = (new Quarter(2023, 4), new Quarter(2024, 1));

        Assert.Equal((first, 1, new Quarter(2023, 1)), (last + 1, first - last, first.YearBefore));
        Assert.True(last < first && first > last && last.CompareTo(first) < 0);
        Assert.Throws<ArgumentOutOfRangeException>(() => new Quarter(2024, 5));
    }

    [Fact]
    public void In_json_it_is_its_text()
    {
        Assert.Equal("\"2024Q3\"", JsonSerializer.Serialize(new Quarter(2024, 3)));
        Assert.Equal(new Quarter(2024, 3), JsonSerializer.Deserialize<Quarter>("\"2024Q3\""));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Quarter>("8098"));
    }

    private static DateOnly Day(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);
}
