using System.Globalization;
using Monitoring.Import.Values;

namespace Monitoring.Import.Sheets.Xlsx;

/// <summary>Streams the cells of one sheet. Widths, merged ranges and everything else around them are passed over.</summary>
internal sealed class XlsxSheet(XmlPart xml, IReadOnlyList<string> sharedStrings, SheetCells cells)
{
    /// <summary>Some programs write formulas without their values. Such a cell looks empty, which a form would take for 0.</summary>
    private const string NotCalculated = "a formula that was never worked out";

    public void Copy()
    {
        while (xml.NextElement())
        {
            if (xml.Name != "sheetData")
                continue;
            for (var depth = xml.Depth; xml.NextChild(depth);)
            {
                if (xml.Name == "row")
                    CopyRow();
            }
        }
    }

    /// <summary>From 0, by the letters of an address such as <c>AB12</c>. Null if there are none.</summary>
    private static int? ColumnOf(string? address)
    {
        var number = 0;
        foreach (var letter in address.AsSpan())
        {
            if (!char.IsAsciiLetterUpper(letter))
                break;
            number = (number * 26) + (letter - 'A') + 1;
            if (number > WorkbookLimits.Columns)
                throw Limits.TooManyColumns();
        }

        return number == 0 ? null : number - 1;
    }

    /// <summary>Strict XLSX writes a date in ISO 8601, with or without a time.</summary>
    private static DateTime? IsoDate(string value) =>
        DateTime.TryParseExact(value.Split('T')[0].Trim(), "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date) ? date : null;

    private static double? NumberOf(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    private long RowNumber()
    {
        if (xml["r"] is not { Length: > 0 } written || written.AsSpan().ContainsAnyExceptInRange('0', '9'))
            return cells.Row + 1;
        return Numbers.TryParseInteger(written, out var number) ? number : long.MaxValue;
    }

    private void CopyRow()
    {
        cells.StartRow(RowNumber());
        var column = -1;
        for (var depth = xml.Depth; xml.NextChild(depth);)
        {
            if (xml.Name != "c")
                continue;
            column = ColumnOf(xml["r"]) ?? column + 1;
            if (column >= WorkbookLimits.Columns)
                throw Limits.TooManyColumns();
            CopyCell(column);
        }
    }

    private void CopyCell(int column)
    {
        var type = xml["t"];
        var style = xml.Integer("s") ?? 0;
        var value = "";
        var hasFormula = false;
        for (var depth = xml.Depth; xml.NextChild(depth);)
        {
            if (xml.Name == "f")
                hasFormula = true;
            else if (xml.Name == "is" && XlsxText.ReadString(xml) is { Length: > 0 } inline)
                value = inline;
            else if (xml.Name == "v" && xml.ReadText() is { Length: > 0 } stored)
                value = type == "str" ? XlsxText.Unescape(stored) : stored;
        }

        if (value.Length > 0)
            SetValue(column, type, value, style);
        else if (hasFormula && type is not ("str" or "inlineStr"))
            cells.SetText(column, NotCalculated);
    }

    private void SetValue(int column, string? type, string value, int style)
    {
        switch (type)
        {
            case "s":
                cells.SetText(column, SharedString(value));
                break;
            case "b":
                cells.SetBoolean(column, value is "1" or "true");
                break;
            case "d" when IsoDate(value) is { } date:
                cells.SetDate(column, date);
                break;
            case not ("str" or "inlineStr" or "e") when NumberOf(value) is { } number:
                cells.SetNumber(column, number, style);
                break;
            default:
                cells.SetText(column, value);
                break;
        }
    }

    private string SharedString(string index) =>
        int.TryParse(index, CultureInfo.InvariantCulture, out var place) && place >= 0 && place < sharedStrings.Count
            ? sharedStrings[place]
            : throw new InvalidDataException();
}
