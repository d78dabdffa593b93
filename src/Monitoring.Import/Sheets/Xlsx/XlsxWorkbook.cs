using System.IO.Compression;
using System.Xml;
using Monitoring.Import.Collecting;

namespace Monitoring.Import.Sheets.Xlsx;

/// <summary>An XLSX, strict or transitional: its list of sheets, and the strings and styles that they share.</summary>
internal sealed class XlsxWorkbook
{
    public const string MainPart = "xl/workbook.xml";

    /// <summary>Each part is taken out when it is read, so that many sheets cannot name one large part.</summary>
    private readonly Dictionary<string, ZipArchiveEntry> unreadParts = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> pathsById = [];
    private readonly List<string> sharedStrings = [];
    private readonly List<Worksheet> sheets = [];
    private readonly CellStyles styles = new();
    private readonly CancellationToken cancellation;

    private XlsxWorkbook(ZipArchive archive, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        foreach (var entry in archive.Entries)
            unreadParts.TryAdd(entry.FullName.Replace('\\', '/'), entry);
    }

    public static void Read(InputFile file, ZipArchive archive, Intake intake)
    {
        try
        {
            var book = new XlsxWorkbook(archive, intake.Cancellation);
            book.ReadHeldPart("xl/_rels/workbook.xml.rels", book.TakeRelationship);
            book.ReadHeldPart(MainPart, book.TakeSheetOrDateSystem);
            book.ReadHeldPart("xl/sharedStrings.xml", book.TakeSharedString);
            book.ReadHeldPart("xl/styles.xml", book.TakeStyles);
            Workbooks.Read(file, book.sheets, book.styles, intake);
        }
        catch (XmlException error)
        {
            throw new InvalidDataException(null, error);
        }
    }

    /// <param name="take">Sees each element.</param>
    private void ReadHeldPart(string path, Action<XmlPart> take)
    {
        if (!unreadParts.Remove(path, out var entry))
            return;
        if (entry.Length > WorkbookLimits.HeldBytes)
            throw WorkbookLimits.TooMuchText();
        using var xml = new XmlPart(entry.Open(), cancellation);
        while (xml.NextElement())
            take(xml);
    }

    private void TakeRelationship(XmlPart xml)
    {
        if (xml.Name == "Relationship" && xml["Id"] is { } id && xml["Target"] is { } target)
            pathsById[id] = target.StartsWith('/') ? target[1..] : $"xl/{target}";
    }

    private void TakeSheetOrDateSystem(XmlPart xml)
    {
        // Excel writes a second workbookPr among its extensions, deeper down.
        if (xml is { Name: "workbookPr", Depth: 1 })
            styles.CountsDaysFrom1904 = xml["date1904"]?.Trim() is "1" or "true";
        if (xml is not { Name: "sheet", Depth: 2 })
            return;
        if (sheets.Count == WorkbookLimits.Sheets)
            throw WorkbookLimits.TooManySheets();

        var path = pathsById.GetValueOrDefault(xml.RelationshipId() ?? "");
        var isHidden = xml["state"]?.ToUpperInvariant() is "HIDDEN" or "VERYHIDDEN";
        sheets.Add(new(xml["name"] ?? "", isHidden, cells => CopySheet(path, cells)));
    }

    private void TakeSharedString(XmlPart xml)
    {
        if (xml.Name == "si")
            sharedStrings.Add(XlsxText.ReadString(xml));
    }

    private void TakeStyles(XmlPart xml)
    {
        if (xml.Name is not ("numFmts" or "cellXfs"))
            return;
        for (var depth = xml.Depth; xml.NextChild(depth);)
        {
            if (xml.Name == "numFmt" && xml.Integer("numFmtId") is { } id)
                styles.AddFormat(id, xml["formatCode"] ?? "");
            else if (xml.Name == "xf")
                styles.AddStyle(xml.Integer("numFmtId") ?? 0);
        }
    }

    /// <param name="path">Null for a sheet that has no part, such as a module of macros.</param>
    private void CopySheet(string? path, SheetCells cells)
    {
        if (path is null)
            return;
        if (!unreadParts.Remove(path, out var entry))
            throw new InvalidDataException();
        using var xml = new XmlPart(entry.Open(), cancellation);
        new XlsxSheet(xml, sharedStrings, cells).Copy();
    }
}
