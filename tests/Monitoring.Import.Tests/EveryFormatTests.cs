using System.Globalization;
using System.Text;
using System.Text.Json;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Bakery;
using static Monitoring.Import.Tests.Support.Files;
using static Monitoring.Import.Tests.Support.Workbook;

namespace Monitoring.Import.Tests;

public sealed class EveryFormatTests
{
    private static readonly string Clean = Csv(Table());
    private static readonly (int Line, decimal Amount)[] Lines = [.. Balance, .. Income];

    private static readonly Dictionary<string, Func<InputFile[]>> Ways = new()
    {
        ["UTF-8 with a mark"] = () => [Of(Clean, Encoding.UTF8)],
        ["UTF-16"] = () => [Of(Clean, Encoding.Unicode)],
        ["UTF-16, big-endian, with no mark"] = () => [Of(Encoding.BigEndianUnicode.GetBytes(Clean))],
        ["Windows-1251 with Ukrainian names"] = () => [Of(Csv(Ukrainian(), ";"), Cyrillic)],
        ["Windows line ends"] = () => [Of(Clean.ReplaceLineEndings("\r\n") + "\r\n")],
        ["old Mac line ends"] = () => [Of(Clean.ReplaceLineEndings("\r"))],
        ["tabs"] = () => [Of(Csv(Table(), "\t"))],
        ["decimal commas"] = () => [Of(Csv(Spelled(",", ""), ";"))],
        ["spaces in thousands"] = () => [Of(Csv(Spelled(",", " "), ";"))],
        ["no-break spaces in thousands"] = () => [Of(Csv(Spelled(",", "\u00A0"), ";"))],
        ["apostrophes in thousands"] = () => [Of(Csv(Spelled(".", "'")))],
        ["points in thousands"] = () => [Of(Csv(Spelled(",", "."), ";"))],
        ["commas in thousands, quoted"] = () => [Of(Csv(Spelled(".", ",").Select(row => row.Select(cell => $"\"{cell}\""))))],
        ["brackets and dashes"] = () =>
            [Of(Csv(Table(("net_profit", "(230)"), ("cost_of_sales", "(11000)"), ("long_term_receivables", "—"))))],
        ["upper case and padding"] = () => [Of(Clean.ToUpperInvariant().Replace(",", " , ", StringComparison.Ordinal))],
        ["columns backwards"] = () => [Of(Csv(Table().Select(row => row.Reverse())))],
        ["a title and empty rows"] = () => [Of($"Statements, 2024\n\n,,,\n{Clean.Replace("\n", "\n\n", StringComparison.Ordinal)}\n,,\n")],
        ["Excel's separator line"] = () => [Of($"sep=;\n{Csv(Table(), ";")}")],
        ["the row twice"] = () => [Of(Csv([.. Table(), Table()[1]]))],
        ["damaged codes and a date"] = () => [Of(Csv(Table(("edrpou", 123456), ("kved", "Oct-71"), ("period", "01.01.2025"))))],
        ["XLSX"] = () => [Xlsx(new Sheet("Data", Table(("edrpou", 123456), ("kved", 10.71), ("period", new DateTime(2024, 12, 31)))))],
        ["XLSX with formulas, beside notes"] = () =>
            [Xlsx(new("Notes", [["See the next sheet"]]), new("Data", [["A title"], [], .. Table(("revenue", new CellFormula(14000)))]))],
        ["XLSX with amounts as text"] = () => [Xlsx(new Sheet("Data", Spelled(",", " ")))],
        ["XLS"] = () => [Xls(new Sheet("Дані", Table(("kved", new DateTime(1971, 10, 1)), ("period", new DateTime(2024, 12, 31)))))],
        ["a JSON array"] = () => [Of($"[{Json()}]")],
        ["a JSON array in UTF-16"] = () => [Of($"[\n{Json(indented: true)}\n]", Encoding.Unicode)],
        ["a wrapped JSON array"] = () => [Of($"{{\"statements\": [{Json(indented: true)}]}}")],
        ["one JSON object"] = () => [Of(Json(indented: true), Encoding.UTF8)],
        ["JSON Lines"] = () => [Of($"{Json()}\r\n\r\n{Json()}")],
        ["gzip"] = () => [Of(Clean).Gzipped()],
        ["a zip with a letter in it"] = () => [Zipped([Of(Clean).Gzipped(), Of("%PDF-1.7", "letter.pdf"), Of("x", "__MACOSX/._a.csv")])],
        ["line codes"] = () => [Of(Csv(LineTable(Lines.Select(line => ($"{line.Line}", line.Amount))), ";"))],
        ["line codes formatted as numbers"] = () => [Of(Csv(LineTable(Lines.Select(line => ($"{line.Line}.0", line.Amount))), ";"))],
        ["a NUL in a name"] = () => [Of(Csv(Table(("name", Name + "\0"))))],
        ["line codes with р."] = () => [Of(Csv(LineTable(Lines.Select(line => ($"р.{line.Line}", line.Amount))), ";"), Cyrillic)],
        ["line codes with graphs"] = () =>
            [Xlsx(new Sheet("Data", LineTable(Lines.Select(line => ($"R{line.Line}G{(line.Line < 2000 ? 4 : 3)}", line.Amount)))))],
        ["line codes with expenses below 0"] = () =>
            [Of(Csv(LineTable(
                Lines.Select(line => ($"{line.Line}", line.Line is 2050 or 2130 or 2295 or 2355 ? -line.Amount : line.Amount))), ";"))],
        ["line codes from before 2013"] = () =>
        [
            Of(Csv(LineTable([.. OldBalance.Select(line => ($"F1_{line.Line:000}", line.Amount)),
                .. OldIncome.Select(line => ($"F2_{line.Line:000}", line.Amount))]), ";")),
        ],
        ["printed forms as CSV"] = () =>
            [Of(Csv(AsPrinted(Balance, true), ";")), Of(Csv(AsPrinted(Income, false), "\t"), Encoding.Unicode)],
        ["printed forms on one sheet"] = () => [Xlsx(new Sheet("Forms", [.. AsPrinted(Balance, true), .. AsPrinted(Income, false)]))],
        ["printed forms on two sheets"] = () => [Xls(new("Ф1", AsPrinted(Balance, true)), new("Ф2", AsPrinted(Income, false)))],
        ["printed forms from before 2013"] = () =>
            [Xlsx(new Sheet("Forms", [.. AsPrinted(OldBalance, true), .. AsPrinted(OldIncome, false)]))],
        ["statistics XML"] = () => [Form("S0100115", "B#", Balance), Form("S0100215", "A#", Income)],
        ["statistics XML of other versions, backwards"] = () =>
            [Form("S0100213", "A#", Income.Reverse()), Form("S0100114", "B#", Balance.Reverse())],
        ["tax XML in Windows-1251, zipped"] = () =>
            [Zipped(
                [Of(AsXml("J0900108", Elements("R#G4", Balance), encoding: "windows-1251"), Cyrillic), Form("J0900207", "R#G3", Income)])],
    };

    public static TheoryData<string> WaysOfSaving => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(WaysOfSaving))]
    public void The_same_statement_gives_the_same_figures_and_scores(string way)
    {
        var (expected, actual) = (Load(Clean), Load(Ways[way]()));

        Assert.Equal(expected.Only().Amounts, actual.Only().Amounts.WithoutLineSums());
        Assert.Equal(("UAH", "10.71"), (actual.Only().Currency, actual.Only().Sector));
        Assert.Equal(Name, actual.Only().Name ?? Name, ignoreCase: true);
        Assert.Equal(expected.Scores(), actual.Scores());
        Assert.DoesNotContain(actual.Problems, problem => problem.Severity == Severity.Flagged);
    }

    [Fact]
    public void The_clean_file_itself_is_read_right()
    {
        var assessment = Load(Clean).Assess("2024Q4");

        Assert.Equal(Code, assessment.Enterprise);
        Assert.All(Items, item => Assert.Equal(item.Amount * 1000, assessment.Figures[item.Id]));
        Assert.Equal(5000.5 / 4000, assessment.Ratios["current_ratio"].Value);
        Assert.NotNull(assessment.Methods["bankruptcy_warning"].Score);
    }

    [Fact]
    public void A_folder_is_one_import()
    {
        var folder = Directory.CreateTempSubdirectory();
        File.WriteAllBytes(Path.Combine(folder.FullName, "1.xml"), Form("S0100115", "B#", Balance).Bytes());
        File.WriteAllBytes(Path.Combine(folder.CreateSubdirectory("more").FullName, "2.xml"), Form("S0100215", "A#", Income).Bytes());
        File.WriteAllText(Path.Combine(folder.FullName, "~$open.xlsx"), "Excel's lock");

        var loaded = Load([.. InputFile.At(folder.FullName)]);
        folder.Delete(recursive: true);

        Assert.Empty(loaded.Problems);
        Assert.Equal(Load(Clean).Scores(), loaded.Scores());
    }

    /// <summary>Whatever a damaged file holds, the reader answers with statements or problems.</summary>
    [Theory]
    [MemberData(nameof(WaysOfSaving))]
    public void Damage_never_causes_a_crash(string way)
    {
        var (random, whole) = (new Random(4), Ways[way]()[0].Bytes());
        for (var round = 0; round < 60; round++)
        {
            var bytes = round % 4 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            for (var left = bytes.Length == 0 ? 0 : random.Next(4); left > 0; left--)
                bytes[random.Next(bytes.Length)] = round % 2 == 0 ? (byte)random.Next(256) : whole[random.Next(whole.Length)];

            var loaded = Load(Of(bytes));
            Assert.True(loaded.Accepted > 0 || loaded.Problems.Any(problem => problem.Severity == Severity.Refused));
        }
    }

    private static object?[][] Ukrainian() =>
        [["ЄДРПОУ", "Назва", "КВЕД", "Період", "Місяців", "Одиниця", "Валюта", .. Items.Select(item => item.Ukrainian)],
            Table(("currency", "грн"), ("unit", "тис."))[1]];

    private static object?[][] Spelled(string point, string thousands)
    {
        var format = new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = thousands };
        return Table([.. Items.Select(item => (item.Id, (object?)item.Amount.ToString("#,0.#", format)))]);
    }

    private static string Json(bool indented = false)
    {
        using var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text, new() { Indented = indented }))
            JsonSerializer.Serialize(writer, Table()[0].Zip(Table()[1]).ToDictionary(cell => (string)cell.First!, cell => cell.Second));
        return Encoding.UTF8.GetString(text.ToArray());
    }
}
