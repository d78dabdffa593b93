using System.IO.Compression;
using System.Xml;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Values;

namespace Monitoring.Import.Sheets;

/// <summary>Looks inside an XLSX for what the library would pass over in silence, or run out of memory on.</summary>
internal static class WorkbookParts
{
    public const string Main = "xl/workbook.xml";

    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static ErrorCells Check(ZipArchive archive, CancellationToken cancellation)
    {
        if (archive.Entries.Any(
            part => part is { Length: > Workbooks.MaxHeldBytes, Name: "sharedStrings.xml" or "styles.xml" or "workbook.xml" }))
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of(
                    "workbook-text-too-large", "The workbook holds more than 64 MB of text. Save the table as CSV."));

        var targets = Elements(archive.GetEntry("xl/_rels/workbook.xml.rels"), "Relationship")
            .ToLookup(xml => xml.GetAttribute("Id"), xml => xml.GetAttribute("Target") ?? "");
        var sheets = Elements(archive.GetEntry(Main), "sheet")
            .Select(xml => targets[xml.GetAttribute("id", Relationships)].FirstOrDefault(""));
        var errors = new ErrorCells();
        foreach (var (sheet, target) in sheets.ToList().Index())
        {
            var (row, column) = (-1, -1);
            foreach (var xml in Elements(archive.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}"), "row", "c"))
            {
                cancellation.ThrowIfCancellationRequested();
                var address = xml.GetAttribute("r");
                if (xml.LocalName == "row")
                {
                    (row, column) = (Numbers.TryParseInteger(address, out var number) ? (int)number - 1 : row + 1, -1);
                    continue;
                }

                column = address is null
                    ? column + 1
                    : address.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => (sum * 26) + letter - '@') - 1;
                if (ErrorIn(xml, column) is { } error)
                    errors.Add(sheet, row, column, error);
            }
        }

        return errors;
    }

    private static IEnumerable<XmlReader> Elements(ZipArchiveEntry? part, params string[] names)
    {
        if (part is null)
            yield break;
        using var xml = XmlReader.Create(part.Open(), new() { DtdProcessing = DtdProcessing.Prohibit, CloseInput = true });
        while (Next(xml))
        {
            if (xml.NodeType == XmlNodeType.Element && names.Contains(xml.LocalName))
                yield return xml;
        }
    }

    private static bool Next(XmlReader xml) => xml.Depth > Limits.Nesting ? throw Limits.TooDeep() : xml.Read();

    /// <summary>Besides errors: a program that writes formulas without working them out leaves cells that look empty.</summary>
    private static string? ErrorIn(XmlReader cell, int column)
    {
        var (depth, type, element, hasFormula, hasValue) = (cell.Depth, cell.GetAttribute("t"), "", false, false);
        for (var isOpen = !cell.IsEmptyElement; isOpen && Next(cell) && cell.Depth > depth;)
        {
            element = cell.NodeType == XmlNodeType.Element ? cell.LocalName : element;
            hasFormula |= element == "f";
            hasValue |= element is "v" or "t" && cell.NodeType == XmlNodeType.Text;
            if (hasValue && column >= Limits.Columns)
                throw Limits.TooManyColumns();
            if (hasValue && type == "e")
                return Excerpt.Of(cell.Value);
        }

        return hasFormula && !hasValue && type is not ("str" or "inlineStr") ? "a formula that was never worked out" : null;
    }
}
