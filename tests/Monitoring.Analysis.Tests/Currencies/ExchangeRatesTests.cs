using System.Globalization;
using Monitoring.Analysis.Currencies;

namespace Monitoring.Analysis.Tests.Currencies;

public sealed class ExchangeRatesTests
{
    private static readonly Quarter YearEnd = new(2024, 4);

    private static readonly ExchangeRates Year = Euros(("2024-03-29", 42), ("2024-06-28", 43), ("2024-09-30", 45), ("2024-12-30", 44));

    [Theory]
    [InlineData("2024-12-31", true)]
    [InlineData("2024-11-30", true)]
    [InlineData("2024-11-29", false)]
    [InlineData("2025-01-01", false)]
    public void The_closing_rate_is_on_or_up_to_31_days_before_the_last_day(string date, bool counts) =>
        Assert.Equal(counts ? 44 : null, Euros((date, 44)).For("EUR", YearEnd).Closing);

    [Fact]
    public void The_average_is_the_mean_of_the_days_of_twelve_months_and_needs_each_quarter()
    {
        Assert.Equal(new QuarterRates(44, 43.5m), Year.For("EUR", YearEnd));

        var more = Year.With([Euro("2023-12-31", 1000), Euro("2024-01-01", 36), Euro("2025-01-01", 1000)]);
        Assert.Equal(new QuarterRates(44, 42), more.For("EUR", YearEnd));
        Assert.Equal(new QuarterRates(44, null), Year.Without("EUR", [new DateOnly(2024, 6, 28)]).For("EUR", YearEnd));
    }

    [Fact]
    public void Only_the_home_currency_has_a_rate_of_1()
    {
        Assert.Equal(new QuarterRates(1, 1), Year.For("UAH", YearEnd));
        Assert.Equal(new QuarterRates(null, null), Year.For("USD", YearEnd));
        Assert.Throws<ArgumentException>(() => Year.With([Euro("2024-01-01", 0)]));
    }

    [Fact]
    public void A_corrected_day_changes_only_the_quarters_that_rest_on_it()
    {
        var corrected = Year.With([Euro("2024-09-30", 46)]);

        Assert.Equal(45, Year.On("EUR", new DateOnly(2024, 9, 30)));
        Assert.Equal([("EUR", YearEnd - 1), ("EUR", YearEnd)], corrected.QuartersChangedFrom(Year).Order());
        Assert.Empty(Year.With([Euro("2025-07-01", 50)]).QuartersChangedFrom(Year));
    }

    private static DatedRate Euro(string date, decimal rate) => new(DateOnly.Parse(date, CultureInfo.InvariantCulture), "EUR", rate);

    private static ExchangeRates Euros(params (string Date, decimal Rate)[] days) =>
        ExchangeRates.Of("UAH", days.Select(day => Euro(day.Date, day.Rate)));
}
