using System.Globalization;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Support;
using Monitoring.Import.Rates;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Rates;

public sealed class RateTableTests
{
    private const string Plain = "date,currency,rate\n2024-03-28,EUR,42.5\n2024-03-29,USD,40\n";
    private const string Ecb = "Date,USD,JPY,PLN,\n2024-03-28,1.25,N/A,4,\n2024-03-27,N/A,160,5,\n";

    private const string EcbXml = """
        <gesmes:Envelope xmlns:gesmes="urn:envelope" xmlns="urn:rates"><gesmes:subject>Rates</gesmes:subject>
        <Cube><Cube time="2024-03-28"><Cube currency="USD" rate="1.25"/><Cube currency="PLN" rate="4.000"/></Cube></Cube></gesmes:Envelope>
        """;

    private const string NbuJson = """
        [{"r030":978,"txt":"Євро","rate":42.5,"cc":"EUR","exchangedate":"28.03.2024"},
         {"r030":840,"txt":"Долар","rate":40,"cc":"USD","exchangedate":"28.03.2024"}]
        """;

    private const string NbuUnitsXml = """
        <?xml version="1.0" encoding="windows-1251"?>
        <CURRENCYCOURSE><ROW><StartDate>28.03.2024</StartDate><Name>Єна</Name><CurrencyCode>392</CurrencyCode>
        <CurrencyCodeL>JPY</CurrencyCodeL><Units>10</Units><Amount>2.605</Amount></ROW></CURRENCYCOURSE>
        """;

    private static readonly DateOnly Today = new(2026, 1, 15);

    [Theory]
    [InlineData(Plain, "UAH", "EUR 03-28 42.5, USD 03-29 40")]
    [InlineData("Курси\n\nДата;Валюта;Курс\n28.03.2024; eur ;42,500\n29.03.2024;USD;40,25", "UAH", "EUR 03-28 42.5, USD 03-29 40.25")]
    [InlineData("Rate\tCurrency\tDate\tUnits\n26.05\tJPY\t28 March 2024\t100\n1\tUAH\t2024-03-28\t1", "UAH", "JPY 03-28 0.2605")]
    [InlineData("date,currency,rate\n45379,EUR,42.5", "UAH", "EUR 03-28 42.5")]
    [InlineData(Ecb, "EUR", "JPY 03-27 0.00625, PLN 03-27 0.2, PLN 03-28 0.25, USD 03-28 0.8")]
    [InlineData("Date, USD, JPY, \n28 March 2024, 1.250, 160, \n", "EUR", "JPY 03-28 0.00625, USD 03-28 0.8")]
    [InlineData(EcbXml, "EUR", "PLN 03-28 0.25, USD 03-28 0.8")]
    [InlineData(EcbXml, "PLN", "EUR 03-28 4, USD 03-28 3.2")]
    [InlineData(NbuJson, "UAH", "EUR 03-28 42.5, USD 03-28 40")]
    [InlineData(NbuJson, "USD", "EUR 03-28 1.0625, UAH 03-28 0.025")]
    [InlineData("<exchange><currency><rate>42.5</rate><cc>EUR</cc><exchangedate>28.03.2024</exchangedate></currency></exchange>",
        "UAH", "EUR 03-28 42.5")]
    [InlineData("""[{"Дата":"28.03.2024","Код літерний":"JPY","Кількість одиниць":10,"Офіційний курс гривні, грн":2.605}]""",
        "UAH", "JPY 03-28 0.2605")]
    public void Each_layout_gives_the_home_currency_for_one_unit(string text, string home, string expected)
    {
        var table = Read(Of(text), home);
        Assert.Empty(table.Problems);
        Assert.Equal(expected, Written(table));
    }

    [Fact]
    public void Archives_workbooks_and_old_encodings_are_read()
    {
        Assert.Equal(Written(Read(Of(Ecb), "EUR")), Written(Read(Zipped([Of(Ecb, "hist.csv")]), "EUR")));
        Assert.Equal("JPY 03-28 0.2605", Written(Read(Of(NbuUnitsXml, Cyrillic))));

        var sheet = new Sheet("Rates", [["date", "currency", "rate"], [new DateTime(2024, 3, 28), "EUR", 42.125m]]);
        Assert.Equal("EUR 03-28 42.125", Written(Read(Workbook.Xlsx(sheet))));
    }

    [Fact]
    public void Crossing_goes_day_by_day_and_says_which_days_lack_the_home_currency()
    {
        var table = Read(Of(Ecb), "USD");

        Assert.Equal("EUR 03-28 1.25, PLN 03-28 0.3125", Written(table));
        Assert.Contains("no rate of USD: 1, from 2024-03-27", Assert.Single(table.Problems).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Ecb, "UAH", "no-home-currency")]
    [InlineData(NbuJson, "GBP", "no-home-currency")]
    [InlineData("date,currency,rate\n2024-03-28,EUR,42\n2024-03-28,USD,40\n2024-03-29,EUR,43", "EUR", "other-base")]
    [InlineData("Date,USD,EUR\n2024-03-28,40,42", "UAH", "unclear-base")]
    [InlineData("enterprise,date,currency,total_assets\nA,2024-03-31,EUR,5", "UAH", "unknown-format")]
    [InlineData("date,currency,rate\n", "UAH", "no-rates")]
    [InlineData("<exchange><currency><rate>42.5</rate>", "UAH", "bad-xml")]
    [InlineData("<!DOCTYPE a [<!ENTITY b 'c'>]><exchange>&b;</exchange>", "UAH", "bad-xml")]
    public void A_file_that_cannot_give_rates_in_the_home_currency_gives_none(string text, string home, string code)
    {
        var table = Read(Of(text), home);

        Assert.True(table.HasUnreadableFile);
        Assert.Empty(table.Rates);
        Assert.Equal(code, Assert.Single(table.Problems).Code);
    }

    [Theory]
    [InlineData("2024-03-29,EUR,0", "bad-rate")]
    [InlineData("2024-03-29,EUR,-42", "bad-rate")]
    [InlineData("2024-03-29,GBP,1e15", "bad-rate")]
    [InlineData("2024-03-29,GBP,0.000000000001", "bad-rate")]
    [InlineData("2024-03-29,EUR,4250", "bad-rate")]
    [InlineData("2024-03-29,EUR,", "bad-rate")]
    [InlineData("2024-03-29,EUR,42,5", "bad-row")]
    [InlineData("2024-03-29,EURO,42", "bad-currency")]
    [InlineData("2024-03-29,UAH,2", "bad-currency")]
    [InlineData("03/04/2024,EUR,42", "bad-date")]
    [InlineData("2026-02-01,EUR,42", "bad-date")]
    public void A_bad_row_is_refused_by_its_number_and_the_rest_are_kept(string row, string code)
    {
        var table = Read(Of($"date,currency,rate\n2024-03-28,EUR,42\n{row}\n2024-03-30,EUR,43"));

        Assert.Equal(("EUR 03-28 42, EUR 03-30 43", 1), (Written(table), table.Refused));
        var problem = Assert.Single(table.Problems);
        Assert.Equal((Severity.Refused, code, 3), (problem.Severity, problem.Code, problem.Row));
    }

    [Fact]
    public void A_jump_from_a_stored_rate_and_a_day_given_twice_are_taken_and_flagged()
    {
        var known = ExchangeRates.Of("UAH", [new DatedRate(new DateOnly(2024, 3, 27), "EUR", 4)]);
        var file = Of("date,currency,rate\n2024-03-28,EUR,41\n2024-03-28,EUR,42");

        var table = RateTable.Read([file], known, Today, TestContext.Current.CancellationToken);

        Assert.Equal("EUR 03-28 42", Written(table));
        Assert.Equal(["rate-jump", "two-rates"], table.Problems.Select(problem => problem.Code).Order());
        Assert.All(table.Problems, problem => Assert.Equal(Severity.Flagged, problem.Severity));
    }

    [Fact]
    public void A_row_that_lost_a_cell_gives_no_currency_the_rate_of_another()
    {
        var table = Read(Of("Date,USD,JPY,PLN,\n2024-03-28,160,4,\n2024-03-27,1.25,160,4\n"), "EUR");
        Assert.Equal(("JPY 03-27 0.00625, PLN 03-27 0.25, USD 03-27 0.8", 1), (Written(table), table.Refused));
    }

    [Theory]
    [InlineData(Plain, "UAH")]
    [InlineData(Ecb, "USD")]
    [InlineData(EcbXml, "EUR")]
    [InlineData(NbuJson, "EUR")]
    [InlineData(NbuUnitsXml, "UAH")]
    public Task Whatever_is_done_to_a_file_it_gives_sound_rates_or_short_problems(string sound, string home) => Fuzzer.Run(sound, text =>
    {
        var table = Read(Of(text), home);

        Assert.True(table.Rates.Count + table.Problems.Count > 0);
        Assert.Equal(table.Rates.Count, ExchangeRates.Of(home, table.Rates).Count);
        Assert.All(table.Rates, rate => Assert.Null(RateChecks.OfRate(rate.Rate) ?? RateChecks.OfDate(rate.Date, Today)));
        Assert.All(table.Problems, problem => Assert.InRange(problem.ToString().Length, 1, 20_000));
    });

    private static RateTable Read(InputFile file, string home = "UAH") => RateTable.Read([file], ExchangeRates.None(home), Today);

    private static string Written(RateTable table) => string.Join(", ", table.Rates.Select(rate =>
        string.Create(CultureInfo.InvariantCulture, $"{rate.Currency} {rate.Date:MM-dd} {rate.Rate:0.##########}")));
}
