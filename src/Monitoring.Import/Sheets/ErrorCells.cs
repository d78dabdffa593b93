using System.Buffers.Binary;
using Monitoring.Analysis.Messages;

namespace Monitoring.Import.Sheets;

/// <summary>The cells that hold an error such as #REF!. The library gives them as empty, which a form would take for 0.</summary>
internal sealed class ErrorCells
{
    /// <summary>Stands for every sheet, where it is not known which.</summary>
    private const int AnySheet = -1;

    private const int MaxCells = 1_000_000;

    private readonly Dictionary<(int Sheet, int Row, int Column), string> cells = [];

    /// <summary>All three count from 0.</summary>
    public string? this[int sheet, int row, int column] =>
        cells.Count == 0 ? null : cells.GetValueOrDefault((sheet, row, column)) ?? cells.GetValueOrDefault((AnySheet, row, column));

    /// <summary>Finds the BOOLERR and FORMULA records of an XLS that hold an error, by their fixed bytes.</summary>
    public static ErrorCells InOldWorkbook(ReadOnlySpan<byte> file, int sheets)
    {
        ReadOnlySpan<byte> sheetStart = [0x09, 0x08, 0x10, 0x00, 0x00, 0x06, 0x10, 0x00];
        var (errors, sheet, isInOrder) = (new ErrorCells(), -1, file.Count(sheetStart) == sheets);
        for (; file.Length >= 18; file = file[1..])
        {
            sheet += file[0] == sheetStart[0] && file.StartsWith(sheetStart) ? 1 : 0;
            if (file is [0x05, 0x02, 0x08, 0, _, _, _, 0, _, _, _, 1, ..]
                or [0x06, 0, >= 22, _, _, _, _, 0, _, _, 2, _, _, _, _, _, 0xFF, 0xFF, ..])
                errors.Add(isInOrder ? sheet : AnySheet, BinaryPrimitives.ReadUInt16LittleEndian(file[4..]), file[6], "#ERROR");
        }

        return errors;
    }

    public void Add(int sheet, int row, int column, string text)
    {
        if (cells.Count == MaxCells)
            throw new UnreadableFileException(
                "not-calculated",
                UserMessage.Of(
                    "too-many-error-cells",
                    "Over a million cells hold errors, or formulas that were never worked out."));
        cells[(sheet, row, column)] = text;
    }
}
