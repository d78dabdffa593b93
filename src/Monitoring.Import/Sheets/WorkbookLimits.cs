using Monitoring.Analysis.Messages;

namespace Monitoring.Import.Sheets;

/// <summary>The sizes beyond which a workbook is refused. Those of rows, columns and cells are Excel's own.</summary>
internal static class WorkbookLimits
{
    public const int Rows = 1_048_576;
    public const int Columns = 16_384;
    public const int CellLength = 32_767;
    public const int Sheets = 10_000;

    /// <summary>An XLS, an encrypted XLSX, and all of any other XLSX but its sheets, is held in memory.</summary>
    public const long HeldBytes = 64 << 20;

    public static UnreadableFileException TooManyRows() => TooLarge(UserMessage.Of(
        "sheet-row-too-high",
        "A row is numbered above 1,048,576, which is the last that a sheet can have. Save the table as CSV."));

    public static UnreadableFileException CellTooLong() => TooLarge(UserMessage.Of(
        "workbook-value-too-long",
        "The workbook has a cell, a formula or another value of more than 32,767 characters. Shorten or delete it."));

    public static UnreadableFileException TooManySheets() => TooLarge(UserMessage.Of(
        "workbook-too-many-sheets", "The workbook has more than 10,000 sheets. Send it in parts."));

    public static UnreadableFileException TooMuchText() => TooLarge(UserMessage.Of(
        "workbook-text-too-large", "The workbook holds more than 64 MB of text. Save the table as CSV."));

    public static UnreadableFileException XlsTooLarge() => TooLarge(UserMessage.Of(
        "xls-too-large", "The XLS workbook is larger than 64 MB. Save the table as XLSX or CSV."));

    private static UnreadableFileException TooLarge(UserMessage message) => new("too-large", message);
}
