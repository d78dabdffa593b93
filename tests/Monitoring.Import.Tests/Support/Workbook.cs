using System.Globalization;
using System.Security;
using System.Text;

namespace Monitoring.Import.Tests.Support;

/// <summary>A cell that shows #REF!.</summary>
internal sealed record CellError;

/// <param name="Value">Null if it was never worked out.</param>
internal sealed record CellFormula(double? Value);

internal sealed record Sheet(string Name, IEnumerable<IEnumerable<object?>> Rows, bool IsHidden = false);

/// <summary>Writes workbooks byte by byte, so that the tests do not depend on the libraries that they test.</summary>
internal static class Workbook
{
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";

    public static InputFile Xlsx(params Sheet[] sheets)
    {
        var listed = sheets.Select(
            (sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}' state='{(sheet.IsHidden ? "hidden" : "visible")}'/>");
        var links = sheets.Select((_, i) =>
            $"<Relationship Id='r{i}' Type='{Schemas}/officeDocument/2006/relationships/worksheet' Target='worksheets/s{i}.xml'/>");
        return Files.Zipped(
        [
            Files.Of(
                $"<workbook {Main} xmlns:r='{Schemas}/officeDocument/2006/relationships'>"
                + $"<sheets>{string.Concat(listed)}</sheets></workbook>",
                "xl/workbook.xml"),
            Files.Of($"<Relationships xmlns='{Schemas}/package/2006/relationships'>{string.Concat(links)}</Relationships>",
                "xl/_rels/workbook.xml.rels"),
            Files.Of($"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>",
                "xl/styles.xml"),
            .. sheets.Select(
                (sheet, i) => Files.Of($"<worksheet {Main}><sheetData>{RowsOf(sheet)}</sheetData></worksheet>", $"xl/worksheets/s{i}.xml")),
        ]) with
        {
            Name = "book.xlsx",
        };
    }

    /// <summary>The XLSX with a piece of text replaced in each of its parts.</summary>
    public static InputFile Replacing(this InputFile book, string old, string replacement)
    {
        var parts = book.Unzipped();
        Assert.Contains(parts, part => part.Text().Contains(old, StringComparison.Ordinal));
        return Files.Zipped(parts.Select(part => Files.Of(part.Text().Replace(old, replacement, StringComparison.Ordinal), part.Name)));
    }

    public static InputFile WithSharedStrings(this InputFile book, string items) =>
        Files.Zipped([.. book.Unzipped(), Files.Of($"<sst {Main}>{items}</sst>", "xl/sharedStrings.xml")]);

    /// <summary>BIFF8 in a compound file.</summary>
    public static InputFile Xls(params Sheet[] sheets) => Xls(sheets, [], []);

    /// <param name="globalRecords">Added to the workbook.</param>
    /// <param name="sheetRecords">Added to each sheet, after its cells.</param>
    public static InputFile Xls(Sheet[] sheets, byte[] globalRecords, byte[] sheetRecords) =>
        Files.Of(CompoundWriter.Write(("Workbook", XlsRecords(sheets, [], globalRecords, sheetRecords))), "book.xls");

    /// <param name="firstRecords">Put right after the workbook's first record.</param>
    public static byte[] XlsRecords(Sheet[] sheets, byte[] firstRecords, byte[] globalRecords, byte[] sheetRecords)
    {
        var bodies = Array.ConvertAll(sheets, sheet => (byte[])[.. Begin(0x10), .. RecordsOf(sheet), .. sheetRecords, .. Record(0x0A)]);
        byte[] Globals(int start) =>
        [
            .. Begin(0x05), .. firstRecords, .. Record(0x42, U16(1200)),
            .. Record(0xE0, new byte[20]), .. Record(0xE0, [0, 0, 14, .. new byte[17]]),
            .. sheets.SelectMany((sheet, i) => Record(
                0x85, U32(start + bodies.Take(i).Sum(body => body.Length)),
                [sheet.IsHidden ? (byte)1 : (byte)0, 0, (byte)sheet.Name.Length, 1],
                Encoding.Unicode.GetBytes(sheet.Name))),
            .. globalRecords, .. Record(0x0A),
        ];
        return [.. Globals(Globals(0).Length), .. bodies.SelectMany(body => body)];
    }

    private static string RowsOf(Sheet sheet) => string.Concat(sheet.Rows.Select((row, y) =>
        $"<row r='{y + 1}'>"
        + string.Concat(row.Select((cell, x) => cell is null ? "" : $"<c r='{Letters(x)}{y + 1}'{CellOf(cell)}</c>")) + "</row>"));

    private static string Letters(int column) => (column >= 26 ? Letters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    private static string CellOf(object cell) => cell switch
    {
        string text => $" t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is>",
        DateTime date => $" s='1'><v>{date.ToOADate()}</v>",
        CellError => " t='e'><v>#REF!</v>",
        CellFormula formula => $"><f>1+1</f><v>{formula.Value}</v>",
        _ => FormattableString.Invariant($"><v>{cell}</v>"),
    };

    private static IEnumerable<byte> RecordsOf(Sheet sheet) => sheet.Rows.SelectMany((row, y) => row.SelectMany((cell, x) => cell switch
    {
        null => [],
        string text => Record(0x204, U16(y), U16(x), U16(0), U16(text.Length), [1], Encoding.Unicode.GetBytes(text)),
        DateTime date => Record(0x203, U16(y), U16(x), U16(1), BitConverter.GetBytes(date.ToOADate())),
        CellError => Record(0x205, U16(y), U16(x), U16(0), [0x17, 1]),
        CellFormula { Value: { } value } => Record(0x06, U16(y), U16(x), U16(0), BitConverter.GetBytes(value), new byte[8]),
        CellFormula => Record(0x06, U16(y), U16(x), U16(0), [2, 0, 7, 0, 0, 0, 0xFF, 0xFF], new byte[8]),
        _ => Record(0x203, U16(y), U16(x), U16(0), BitConverter.GetBytes(Convert.ToDouble(cell, CultureInfo.InvariantCulture))),
    }));

    private static byte[] Begin(int kind) => Record(0x809, U16(0x600), U16(kind), new byte[12]);

    public static byte[] Record(int id, params byte[][] parts) =>
        [.. U16(id), .. U16(parts.Sum(part => part.Length)), .. parts.SelectMany(part => part)];

    public static byte[] U16(int value) => BitConverter.GetBytes((ushort)value);

    public static byte[] U32(int value) => BitConverter.GetBytes(value);
}
