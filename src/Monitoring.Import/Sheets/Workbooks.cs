using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Printed;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Sheets;

/// <summary>XLSX and XLS. Each sheet is a table or a printed form.</summary>
internal static class Workbooks
{
    /// <summary>An XLS, and all of an XLSX but its sheets, is held in memory at several times its size.</summary>
    public const long MaxHeldBytes = 64 << 20;

    public static Format OldFormat { get; } = new(head => head.StartsWith([0xD0, 0xCF, 0x11, 0xE0]), ReadOld);

    public static void Read(InputFile file, ZipArchive archive, Intake intake)
    {
        var errors = Guarded(() => WorkbookParts.Check(archive, intake.Cancellation));
        using var stream = file.Open();
        using var book = Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(stream, Settings()));
        ReadSheets(file, book, errors, intake);
    }

    private static ExcelReaderConfiguration Settings()
    {
        // First, since the library's own constructor fails until the older code pages are known.
        var cyrillic = TextEncoding.Windows1251;
        return new() { FallbackEncoding = cyrillic };
    }

    private static void ReadOld(InputFile file, Intake intake)
    {
        using var stream = file.Open();
        if (stream.Length > MaxHeldBytes)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of("xls-too-large", "The XLS workbook is larger than 64 MB. Save the table as XLSX or CSV."));
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        using var book = Guarded(() => ExcelReaderFactory.CreateReader(new MemoryStream(bytes), Settings()));
        ReadSheets(file, book, ErrorCells.InOldWorkbook(bytes, book.ResultsCount), intake);
    }

    private static void ReadSheets(InputFile file, IExcelDataReader book, ErrorCells errors, Intake intake)
    {
        var forms = new FormBook(intake.Options);
        for (var sheet = 0; sheet < book.ResultsCount && (sheet == 0 || Guarded(book.NextResult)); sheet++)
        {
            var name = book.ResultsCount == 1 ? file.Name : $"{file.Name}, sheet {Excerpt.Of(book.Name)}";
            if (book.VisibleState is "hidden" or "veryhidden")
            {
                intake.Notice(name, "skipped", UserMessage.Of("sheet-hidden", "Skipped. The sheet is hidden."));
                continue;
            }

            using var spool = new RowSpool();
            var rows = Guarded(() => Copy(book, (row, column) => errors[sheet, row, column], spool, intake.Cancellation));
            if (book.ResultsCount == 1)
                TableReader.Read(new(name, spool.Open), intake);
            else if (rows > 0)
                intake.Attempt(name, mayBeAnything: true, () => TableReader.Read(new(name, spool.Open), intake, forms));
        }

        forms.File(intake);
    }

    /// <returns>The number of rows.</returns>
    private static int Copy(IExcelDataReader sheet, Func<int, int, string?> errorAt, RowSpool spool, CancellationToken cancellation)
    {
        var number = 0;
        while (sheet.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var column = 0; column < sheet.FieldCount; column++)
            {
                if ((TextOf(sheet, column) is { Length: > 0 } value ? value : errorAt(number, column)) is { } text)
                    spool.Set(column, text, sheet.GetValue(column) is double or int);
            }

            spool.EndRow(++number);
        }

        return number;
    }

    private static string? TextOf(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
    {
        null => null,
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),

        // A format of zeros shows a code with the leading zeros that the number has lost.
        double code when double.IsInteger(code) && sheet.GetNumberFormatString(column) is ['0', '0', ..] zeros
            && zeros.All(digit => digit == '0') =>
            code.ToString(zeros, CultureInfo.InvariantCulture),

        // Spreadsheets keep 15 digits; the rest is binary noise.
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture),
    };

    /// <summary>On a damaged workbook the library throws whatever its parser happens to meet.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException)
        {
            throw Limits.Locked();
        }
        catch (ExcelReaderException error) when (error.Message.Contains("stream 'Workbook'", StringComparison.Ordinal))
        {
            throw Formats.NotKnown();
        }
        catch (Exception error) when (error is not (UnreadableFileException or OperationCanceledException or IOException))
        {
            throw new InvalidDataException(null, error);
        }
    }
}
