using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Monitoring.Import.Sheets.Xlsx;

/// <summary>Text as XLSX stores it, in a shared string or in a cell.</summary>
internal static partial class XlsxText
{
    /// <summary>Reads an <c>si</c> or <c>is</c> element. It holds plain text, or runs in several fonts.</summary>
    public static string ReadString(XmlPart xml)
    {
        var text = new StringBuilder();
        for (var depth = xml.Depth; xml.NextChild(depth);)
        {
            if (xml.Name == "t")
                Append(text, xml);
            else if (xml.Name == "r")
                AppendRun(text, xml);
        }

        return text.ToString();
    }

    /// <summary>A character that XML cannot hold is written like <c>_x000D_</c>.</summary>
    public static string Unescape(string text) => Escape().Replace(text, CharacterOf);

    private static void AppendRun(StringBuilder text, XmlPart xml)
    {
        for (var depth = xml.Depth; xml.NextChild(depth);)
        {
            if (xml.Name == "t")
                Append(text, xml);
        }
    }

    private static void Append(StringBuilder text, XmlPart xml)
    {
        text.Append(Unescape(xml.ReadText()));
        if (text.Length > WorkbookLimits.CellLength)
            throw WorkbookLimits.CellTooLong();
    }

    private static string CharacterOf(Match escape) =>
        char.ToString((char)int.Parse(escape.Groups[1].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture));

    [GeneratedRegex("_x([0-9A-F]{4})_")]
    private static partial Regex Escape();
}
