using System.Text;
using Monitoring.Import.Collecting;
using Monitoring.Import.Values;

namespace Monitoring.Import.Sheets.Xls;

/// <summary>An XLS of Excel 5 or later: its list of sheets, and the strings and styles that they share.</summary>
internal sealed class XlsWorkbook
{
    private const int Excel97 = 0x0600;
    private const int SheetStream = 0x0010;

    private readonly byte[] stream;
    private readonly List<string> sharedStrings = [];
    private readonly List<Worksheet> sheets = [];
    private readonly CellStyles styles = new();

    /// <summary>Null if the workbook's text is Unicode.</summary>
    private Encoding? codePage;

    /// <summary>The sheets together may be no longer than the stream, or one large sheet could be read many times.</summary>
    private long sheetBytes;

    private XlsWorkbook(byte[] stream) => this.stream = stream;

    /// <param name="stream">The workbook's records. If they are encrypted, they are decrypted in place.</param>
    public static void Read(InputFile file, byte[] stream, Intake intake)
    {
        var book = new XlsWorkbook(stream);
        book.ReadGlobals(intake.Cancellation);
        Workbooks.Read(file, book.sheets, book.styles, intake);
    }

    private void ReadGlobals(CancellationToken cancellation)
    {
        var start = new BiffRecord(stream, 0);
        if (start.Type != RecordType.Bof)
            throw new InvalidDataException();
        codePage = start.Body.UInt16At(0) == Excel97 ? null : TextEncoding.Windows1251;

        // Some programs write one sheet with no workbook around it.
        if (start.Body.UInt16At(2) == SheetStream)
            sheets.Add(new("", IsHidden: false, cells => CopySheet(start, cells)));

        var isDecrypted = false;
        foreach (var record in start.Following())
        {
            cancellation.ThrowIfCancellationRequested();
            if (record.Type == RecordType.FilePass && !isDecrypted)
            {
                XlsEncryption.Decrypt(record, cancellation);
                isDecrypted = true;
            }

            Take(record);
        }
    }

    private void Take(BiffRecord record)
    {
        switch (record.Type)
        {
            case RecordType.CodePage when codePage is not null:
                codePage = TextEncoding.Numbered(record.Body.UInt16At(0)) ?? codePage;
                break;
            case RecordType.Date1904:
                styles.CountsDaysFrom1904 = record.Body.UInt16At(0) == 1;
                break;
            case RecordType.Format:
                styles.AddFormat(record.Body.UInt16At(0), new BiffText(record, 2, codePage).Read(codePage is null ? 2 : 1));
                break;
            case RecordType.Xf:
                styles.AddStyle(record.Body.UInt16At(2));
                break;
            case RecordType.Sst:
                TakeSharedStrings(record);
                break;
            case RecordType.BoundSheet:
                TakeSheet(record);
                break;
            default:
                break;
        }
    }

    private void TakeSharedStrings(BiffRecord record)
    {
        var count = record.Body.Int32At(4);
        var text = new BiffText(record, 8, codePage: null);
        while (sharedStrings.Count < count && text.HasMore)
            sharedStrings.Add(text.Read());
    }

    private void TakeSheet(BiffRecord record)
    {
        var isChartOrMacro = record.Body.ByteAt(5) != 0;
        if (isChartOrMacro)
            return;
        if (sheets.Count == WorkbookLimits.Sheets)
            throw WorkbookLimits.TooManySheets();

        var start = new BiffRecord(stream, record.Body.Int32At(0));
        var isHidden = (record.Body.ByteAt(4) & 3) != 0;
        var name = new BiffText(record, 6, codePage).Read(lengthSize: 1);
        sheets.Add(new(name, isHidden, cells => CopySheet(start, cells)));
    }

    private void CopySheet(BiffRecord start, SheetCells cells)
    {
        if (start.Type != RecordType.Bof)
            throw new InvalidDataException();
        sheetBytes += start.Following().LastOrDefault(start).Offset - start.Offset;
        if (sheetBytes > stream.Length)
            throw new InvalidDataException();
        new XlsSheet(sharedStrings, codePage, cells).Copy(start);
    }
}
