using System.Globalization;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tests;

public sealed class ValueTests
{
    private static readonly string[] Pieces =
    [
        "0", "1", "4", "9", "12", "31", "000", "2024", "1900", "2999", "9999", "1300", "99999999999999999999", ".", ",", "-", "−", "/", " ",
        "\u00A0", "'",
        "(", ")", "+", "e", "E", "q", "Q", "кв.", "квартал", "місяців", "півріччя", "IV", "І", "грудня", "feb", "р.", "R", "G4", "F1_", "T",
        ":", "%",
        "\0", "\n", "\uD800", "٣", "²", "İ", "total_assets", "на ",
    ];

    [Theory]
    [InlineData("1 234 567,8", "1234567.8")]
    [InlineData("1.234.567", "1234567")]
    [InlineData("1,234.5", "1234.5")]
    [InlineData("1’234", "1234")]
    [InlineData("0,123", "0.123")]
    [InlineData("1234,567", "1234.567")]
    [InlineData("( 1 200 )", "-1200")]
    [InlineData("−5", "-5")]
    [InlineData("5-", "-5")]
    [InlineData("–", "0")]
    [InlineData("1,5E+3", "1500")]
    [InlineData("1,234", "Ambiguous")]
    [InlineData("12 34", "NotANumber")]
    [InlineData("1,23,4", "NotANumber")]
    [InlineData("15%", "NotANumber")]
    [InlineData(".", "NotANumber")]
    [InlineData("NaN", "Blank")]
    [InlineData(" ", "Blank")]
    public void Numbers_are_read_as_accountants_write_them(string text, string expected) => Assert.Equal(
        expected, Numbers.Parse(text, null, out var value) is var kind && kind == NumberKind.Number
            ? value.ToString("G29", CultureInfo.InvariantCulture)
            : $"{kind}");

    [Theory]
    [InlineData("2024Q1", "2024Q1", null)]
    [InlineData("2024-Q1", "2024Q1", null)]
    [InlineData("Q1 2024", "2024Q1", null)]
    [InlineData("1 кв. 2024", "2024Q1", null)]
    [InlineData("I квартал 2024", "2024Q1", null)]
    [InlineData("ІІІ квартал 2024 р.", "2024Q3", null)]
    [InlineData("І півріччя 2024 року", "2024Q2", 6)]
    [InlineData("9 місяців 2024", "2024Q3", 9)]
    [InlineData("2024", "2024Q4", 12)]
    [InlineData("FY2024", "2024Q4", 12)]
    [InlineData("2024-04-01", "2024Q1", null)]
    [InlineData("2024-02-29", "2024Q1", null)]
    [InlineData("2023-01-28", "2022Q4", null)]
    [InlineData("03.04.2024", "2024Q1", null)]
    [InlineData("12/31/2024", "2024Q4", null)]
    [InlineData("30 червня 2024 р.", "2024Q2", null)]
    [InlineData("45382", "2024Q1", null)]
    [InlineData("2024.0", "2024Q4", 12)]
    [InlineData("01/07/2024", null, null)]
    [InlineData("2023-02-30", null, null)]
    [InlineData("2024Q5", null, null)]
    [InlineData("2023/2024", null, null)]
    public void Periods_are_read_in_both_languages(string text, string? quarter, int? months) =>
        Assert.Equal((quarter, months), (Periods.Parse(text)?.Quarter.ToString(), Periods.Parse(text)?.Months));

    [Theory]
    [InlineData("1.11", "01.11")]
    [InlineData("68,2", "68.20")]
    [InlineData("10.Лис", "10.11")]
    [InlineData("2024-11-01", "01.11")]
    [InlineData("2024-11-10", "10.11")]
    [InlineData("1971-10-01", "10.71")]
    [InlineData("1.1100000000000001", "01.11")]
    [InlineData("Retail", "Retail")]
    public void Sector_codes_are_mended(string damaged, string mended) => Assert.Equal(mended, Codes.Sector(damaged));

    [Fact]
    public void No_text_crashes_the_parsers_of_numbers_periods_and_headers()
    {
        var (random, understood) = (new Random(2024), 0);
        for (var round = 0; round < 100_000; round++)
        {
            var text = string.Concat(random.GetItems(Pieces, random.Next(round % 100 == 0 ? 120 : 7)));
            object?[] readings =
            [
                Periods.Parse(text), Periods.Parse("2024", text), Periods.Parse(text, "1"), Heading.Of(text), Units.Named(text),
                Numbers.MarkShownBy(text), Numbers.IsSpaced(text) ? text : null,
                Numbers.Parse(text, (DecimalMark)(round % 2), out var value) == NumberKind.Number ? value : null,
            ];
            new Printed.Titles().Read([Codes.Sector(text), "за", Codes.Edrpou(text), "за ЄДРПОУ", text]);
            understood += readings.Any(reading => reading is not null) ? 1 : 0;
        }

        Assert.InRange(understood, 5_000, 50_000);
    }

    [Fact]
    public void Any_amount_survives_any_spelling()
    {
        var random = new Random(7);
        (string Point, string Thousands)[] spellings =
            [(".", ""), (",", ""), (".", ","), (",", "."), (",", " "), (",", "\u202F"), (".", "'")];
        for (var round = 0; round < 20_000; round++)
        {
            var amount = (random.NextInt64() >> random.Next(10, 63)) * (round % 2 == 0 ? 1 : -1) / (decimal)Math.Pow(10, random.Next(5));
            var (point, thousands) = spellings[random.Next(spellings.Length)];
            var format = new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = thousands };
            var text = amount.ToString(round % 3 == 0 ? "#,0.####;(#,0.####)" : "#,0.####", format);

            Assert.Equal(NumberKind.Number, Numbers.Parse(text, point == "." ? DecimalMark.Point : DecimalMark.Comma, out var told));
            Assert.Equal(amount, told);
            Assert.True(Numbers.Parse(text, null, out var untold) == NumberKind.Ambiguous || untold == amount, text);
        }
    }
}
