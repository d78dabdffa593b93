using System.Text;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Support;
using Monitoring.Import.Across;
using Monitoring.Import.Captions;
using Monitoring.Import.Outcomes;
using Monitoring.Import.Sheets;
using Monitoring.Import.Tests.Support;
using Monitoring.Import.Values;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

/// <summary>Whatever is done to a file, it gives statements or short problems.</summary>
public sealed class FuzzTests
{
    private static readonly DateOnly Today = new(2026, 1, 15);

    [Theory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public Task Each_format(string format)
    {
        var sound = Samples.ByFormat[format];
        Assert.NotEqual(0, Load(sound).Accepted);
        return Fuzzer.Run(sound.Bytes(), damaged => Read(Of(damaged)));
    }

    [Theory]
    [InlineData("xl/workbook.xml")]
    [InlineData("xl/_rels/workbook.xml.rels")]
    [InlineData("xl/sharedStrings.xml")]
    [InlineData("xl/styles.xml")]
    [InlineData("xl/worksheets/sheet1.xml")]
    public Task Each_part_of_an_xlsx(string name)
    {
        var parts = Samples.ByFormat["xlsx"].Unzipped();
        var sound = parts.Single(part => part.Name == name);
        var others = parts.Where(part => part != sound && part.Name.StartsWith("xl/", StringComparison.Ordinal));
        return Fuzzer.Run(random => Zipped([Of(Fuzzer.Damage(sound.Bytes(), random), name), .. others]), Read);
    }

    [Fact]
    public Task The_description_of_agile_encryption()
    {
        var (description, package) = Protected.AgileStreams(Samples.ByFormat["xlsx"], rounds: 10);
        return Fuzzer.Run(description[8..], xml => Read(Protected.Packed([.. description[..8], .. xml.Take(50_000)], package)));
    }

    /// <summary>It has few seeds, because this scheme always hashes the password 50,000 times.</summary>
    [Fact]
    public Task The_description_of_standard_encryption()
    {
        var (description, package) = Protected.StandardStreams(Samples.ByFormat["xlsx"]);
        return Fuzzer.Run(description, damaged => Read(Protected.Packed(damaged, package)), seeds: 40);
    }

    [Fact]
    public Task Tables_of_failures() => Fuzzer.Run("edrpou;failed_on\n123456;2024-03-31\n7;31 грудня 2023 р.\n7;01.02.2022\n8;\n", text =>
    {
        var table = OutcomeTable.Read([Of(text)], Today);
        Assert.All(table.Rows, row => Assert.True(Labels.CheckCode(row.Enterprise) is null && row.FailedOn <= Today));
        AssertShort(table.Problems);
    });

    [Theory]
    [InlineData("(1 234 567,89)")]
    [InlineData("-1,234.5e10")]
    public Task Amounts(string sound) => Fuzzer.Run(sound, text =>
    {
        _ = Numbers.IsSpaced(text);
        if (Numbers.Parse(text, null, out var value) != NumberKind.Number)
            return;

        // A number that shows its own decimal mark is the same under any option.
        Assert.Equal(NumberKind.Number, Numbers.Parse(text, DecimalMark.Comma, out var withComma));
        Assert.Equal(value, withComma);
    }, seeds: 1_000);

    [Theory]
    [InlineData("2024Q1")]
    [InlineData("за 9 місяців 2024 року")]
    [InlineData("31/12/2024 10:00:00")]
    [InlineData("«31» грудня 2024")]
    [InlineData("45657")]
    public Task Periods_and_dates(string sound) => Fuzzer.Run(sound, text =>
    {
        Assert.InRange(Periods.Parse(text)?.Quarter.Year ?? 2024, 1900, 2999);
        Assert.InRange(Periods.Parse("2024", text)?.Quarter.Year ?? 2024, 1900, 2999);
        Assert.InRange(Dates.DayOf(text)?.Year ?? 2024, 1900, 2999);
    }, seeds: 500);

    [Theory]
    [InlineData("Nine months ended September 30, 2024 (€m)")]
    [InlineData("FY2023/24 YTD")]
    [InlineData("Mar-24")]
    public Task Headings_and_captions(string sound) => Fuzzer.Run(sound, text =>
    {
        Assert.InRange(HeadingWords.Of(text, new(mapping: null), new()).Period?.End?.Year ?? 2024, 1899, 2999);
        Assert.InRange(CaptionText.Of(text).Key.Length, 0, 600);
    }, seeds: 500);

    [Theory]
    [InlineData("тис. дол. США")]
    [InlineData("10.71")]
    public Task Options(string sound) => Fuzzer.Run(sound, text =>
    {
        WrittenOptions[] all = [new(Unit: text), new(Currency: text), new(Period: text), new(Sector: text), new(Flows: text)];
        foreach (var written in all)
            Assert.True(written.TryParse(out _, out var fault) || fault.Message.Length < 300);
    }, seeds: 500);

    [Theory]
    [InlineData("""[$-422]dd\.mm\.yyyy" р.";@""")]
    [InlineData("""[>=100][Red]#,##0.00_);[h]:mm:ss.0;# ?/8;0.0E+00*-""")]
    public Task Number_formats(string sound) =>
        Fuzzer.Run(Encoding.UTF8.GetBytes(sound), code => Assert.EndsWith(
            "7", CellFormat.Parse(Encoding.UTF8.GetString(code)).TextOf(7), StringComparison.Ordinal), seeds: 1_000);

    private static void Read(InputFile file)
    {
        using var contents = ImportReader.Read([file], new() { Preview = true });
        Assert.True(contents.Count + contents.Problems.Count > 0);
        AssertShort(contents.Problems);
        foreach (var sourced in contents.Enterprises.SelectMany(enterprise => enterprise.Filings))
            AssertShort(Admission.Decide(sourced.Filing, Ledger.Empty, "UAH", Today).Findings.Select(sourced.ToProblem));
    }

    private static void AssertShort(IEnumerable<Problem> problems) =>
        Assert.All(problems, problem => Assert.InRange(problem.ToString().Length, 1, 20_000));
}
