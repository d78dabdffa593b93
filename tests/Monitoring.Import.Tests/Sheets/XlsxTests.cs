using Monitoring.Analysis.Tests.Support;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Sheets;

public sealed class XlsxTests
{
    private const string NameCell = $" t='inlineStr'><is><t>{Bakery.Name}</t></is>";

    private static readonly InputFile Book = Workbook.Xlsx(new Sheet("A", Bakery.Table(("period", new DateTime(2020, 12, 30)))));

    [Theory]
    [InlineData("true", "2024Q4")]
    [InlineData("1", "2024Q4")]
    [InlineData("false", "2020Q4")]
    public void The_date_system_is_obeyed(string date1904, string period)
    {
        var book = Book.Replacing("<sheets>", $"<workbookPr date1904='{date1904}'/><sheets>");

        Assert.Equal(period, $"{Load(book).Only().Period}");
        Assert.Equal(period, $"{Load(book.Replacing(" s='1'", "")).Only().Period}");
    }

    [Fact]
    public void A_strict_workbook_is_read_with_its_iso_dates()
    {
        var book = Book
            .Replacing("schemas.openxmlformats.org/spreadsheetml/2006/main", "purl.oclc.org/ooxml/spreadsheetml/main")
            .Replacing("schemas.openxmlformats.org/officeDocument/2006/relationships", "purl.oclc.org/ooxml/officeDocument/relationships")
            .Replacing("><v>44195</v>", " t='d'><v>2024-12-31T00:00:00</v>");

        Assert.Equal("2024Q4", $"{Load(book).Only().Period}");
    }

    [Theory]
    [InlineData("<sheetData>", "<cols><col min='1' max='2000000000'/></cols><sheetData>")]
    [InlineData("<sheetData>", "<dimension ref='A1:ZZZZZZ2000000000'/><sheetData>")]
    [InlineData("</sheetData>", "</sheetData><mergeCells><mergeCell ref='A9:XFD2000000000'/><mergeCell ref='A8'/></mergeCells>")]
    [InlineData("</sheetData>", "<row r='1048576'><c r='XFD1048576' s='2000000000'/></row></sheetData>")]
    [InlineData("><c", ">\n  <!-- A note. --><c")]
    [InlineData(NameCell, " t='inlineStr'><is><r><rPr><b/></rPr><t>ТОВ</t></r><r><t>_x0020_Пекарня <![CDATA[Світанок]]></t></r>"
        + "<rPh><t>How to say it</t></rPh></is>")]
    public void Layout_and_fonts_make_no_difference(string old, string replacement) =>
        Assert.Equal(Bakery.Name, Load(Book.Replacing(old, replacement)).Only().Name);

    /// <param name="replacement">Its ~ stands for the filler, 8 million characters of it.</param>
    [Theory]
    [InlineData(Bakery.Name, "~", "x")]
    [InlineData(Bakery.Name, "<![CDATA[~]]>", "x")]
    [InlineData(Bakery.Name, "~", "</t><t>xxxxxxxxx")]
    [InlineData(NameCell, " t='str'><f>A1</f><v>~</v>", "x")]
    [InlineData(NameCell, " t='str'><v>~</v>", "xxxxxxxxx<!---->")]
    [InlineData(NameCell, "><f>~</f><v>1</v>", "1+")]
    [InlineData("<row r='2'", "<row spans='~' r='2'", "1")]
    [InlineData("<sheetData>", "<!--~--><sheetData>", "x")]
    [InlineData("<cellXfs>", "<numFmts><numFmt numFmtId='164' formatCode='~'/></numFmts><cellXfs>", "0")]
    [InlineData("name='A'", "name='~'", "x")]
    public void A_huge_value_is_refused_without_being_held(string old, string replacement, string filler)
    {
        var huge = string.Concat(Enumerable.Repeat(filler, 8_000_000 / filler.Length));

        AssertRefused(Book.Replacing(old, replacement.Replace("~", huge, StringComparison.Ordinal)), "workbook-value-too-long");
    }

    [Fact]
    public void A_cell_may_be_as_long_as_in_excel()
    {
        Assert.Equal(1, Load(WithNote(32_767)).Accepted);
        AssertRefused(WithNote(32_768), "workbook-value-too-long");
        AssertRefused(Book.WithSharedStrings($"<si><t>{new string('x', 32_768)}</t></si>"), "workbook-value-too-long");

        static InputFile WithNote(int length) => Workbook.Xlsx(new Sheet("A", Bakery.Table(("note", new string('я', length)))));
    }

    [Theory]
    [InlineData("<row r='1048577'/>", 1, "sheet-row-too-high")]
    [InlineData("<row r='2000000000'/>", 1, "sheet-row-too-high")]
    [InlineData("<row r='99999999999999999999'/>", 1, "sheet-row-too-high")]
    [InlineData("<row/>", 1_048_576, "sheet-row-too-high")]
    [InlineData("<row><c r='ZZZZZZ3'/></row>", 1, "too-many-columns")]
    [InlineData("<row r='3'><c r='A3'><v>1</v></c></row>", 20_000, "too-many-columns")]
    [InlineData("<row><c t='s'><v>0</v></c></row>", 3_000, "workbook-text-too-large")]
    [InlineData("<row><c t='s'><v>1</v></c></row>", 1, "file-damaged")]
    [InlineData("<a>", 100, "file-nested-too-deep")]
    public void Rows_past_the_limits_are_refused(string row, int times, string message)
    {
        var book = Book.WithSharedStrings($"<si><t>{new string('x', 30_000)}</t></si>")
            .Replacing("</sheetData>", $"{string.Concat(Enumerable.Repeat(row, times))}</sheetData>");

        AssertRefused(book, message);
    }

    [Fact]
    public void Endless_new_names_are_refused()
    {
        var elements = string.Concat(Enumerable.Range(0, 20_000).Select(number => $"<{new string('x', 100)}{number}/>"));

        AssertRefused(Book.Replacing("<sheetData>", $"{elements}<sheetData>"), "file-damaged");
    }

    [Theory]
    [InlineData(1, "file-damaged")]
    [InlineData(10_000, "workbook-too-many-sheets")]
    public void One_part_cannot_stand_for_many_sheets(int more, string message) => AssertRefused(
        Book.Replacing("</sheets>", $"{string.Concat(Enumerable.Repeat("<sheet name='B' sheetId='2' r:id='r0'/>", more))}</sheets>"),
        message);

    private static void AssertRefused(InputFile book, string message)
    {
        LoadedFiles? loaded = null;
        Assert.InRange(Fuzzer.Allocated(() => loaded = Load(book)), 0, 24 << 20);
        Assert.Equal((0, message), (loaded!.Accepted, loaded.Refusal().UserMessage!.Code));
    }
}
