using System.Text;

namespace Monitoring.Import.Sheets.Xls;

/// <summary>Reads the cells of one sheet. Its stated size, merged ranges and everything else around them are passed over.</summary>
internal sealed class XlsSheet(IReadOnlyList<string> sharedStrings, Encoding? codePage, SheetCells cells)
{
    /// <summary>An error such as #REF! must not look empty, because a form would take that for 0.</summary>
    private const string Error = "#ERROR";

    /// <summary>Every cell starts with its row, its column and its style.</summary>
    private const int ValueOffset = 6;

    public void Copy(BiffRecord start)
    {
        // A program may write its cells in any order.
        var offsets = start.Following().Where(IsCell).Select(cell => cell.Offset);
        foreach (var offset in offsets.OrderBy(offset => RowOf(start with { Offset = offset })))
        {
            var cell = start with { Offset = offset };
            cells.StartRow(RowOf(cell) + 1);
            CopyCell(cell, cell.Body.UInt16At(2), cell.Body.UInt16At(4));
        }
    }

    private static bool IsCell(BiffRecord record) => record.Type
        is RecordType.Number or RecordType.Rk or RecordType.MulRk or RecordType.Label or RecordType.RString
        or RecordType.LabelSst or RecordType.BoolErr or RecordType.Formula;

    private static int RowOf(BiffRecord cell) => cell.Body.UInt16At(0);

    /// <summary>An RK number is 30 bits of an integer or of a double. Two more bits say which, and if it is in hundredths.</summary>
    private static double FromRk(int packed)
    {
        var number = (packed & 2) != 0 ? packed >> 2 : BitConverter.Int64BitsToDouble((long)(packed & ~3) << 32);
        return (packed & 1) != 0 ? number / 100 : number;
    }

    private void CopyCell(BiffRecord cell, int column, int style)
    {
        switch (cell.Type)
        {
            case RecordType.Number:
                cells.SetNumber(column, cell.Body.DoubleAt(ValueOffset), style);
                break;
            case RecordType.Rk or RecordType.MulRk:
                CopyRkNumbers(cell.Body, column);
                break;
            case RecordType.LabelSst:
                cells.SetText(column, SharedString(cell.Body.Int32At(ValueOffset)));
                break;
            case RecordType.BoolErr when cell.Body.ByteAt(ValueOffset + 1) == 0:
                cells.SetBoolean(column, cell.Body.ByteAt(ValueOffset) != 0);
                break;
            case RecordType.BoolErr:
                cells.SetText(column, Error);
                break;
            case RecordType.Formula:
                CopyResult(cell, column, style);
                break;
            default:
                cells.SetText(column, new BiffText(cell, ValueOffset, codePage).Read());
                break;
        }
    }

    /// <summary>After the row and the first column come a style and a number for each cell.</summary>
    private void CopyRkNumbers(ReadOnlySpan<byte> body, int column)
    {
        const int CellSize = 6;
        for (var offset = 4; offset + CellSize <= body.Length; offset += CellSize)
            cells.SetNumber(column++, FromRk(body.Int32At(offset + 2)), body.UInt16At(offset));
    }

    /// <summary>A result that is not a number ends in two bytes that no number has, and starts with its kind.</summary>
    private void CopyResult(BiffRecord formula, int column, int style)
    {
        switch (formula.Body.BytesAt(ValueOffset, sizeof(double)))
        {
            case [0, .., 0xFF, 0xFF]:
                cells.SetText(column, TextResult(formula));
                break;
            case [1, _, var value, .., 0xFF, 0xFF]:
                cells.SetBoolean(column, value != 0);
                break;
            case [2, .., 0xFF, 0xFF]:
                cells.SetText(column, Error);
                break;
            case [.., 0xFF, 0xFF]:
                break;
            case var number:
                cells.SetNumber(column, number.DoubleAt(0), style);
                break;
        }
    }

    private string TextResult(BiffRecord formula)
    {
        var record = formula.Next;
        if (record.Type is RecordType.SharedFormula or RecordType.Array or RecordType.Table)
            record = record.Next;
        return record.Type == RecordType.String ? new BiffText(record, 0, codePage).Read() : "";
    }

    private string SharedString(int index) =>
        index >= 0 && index < sharedStrings.Count ? sharedStrings[index] : throw new InvalidDataException();
}
