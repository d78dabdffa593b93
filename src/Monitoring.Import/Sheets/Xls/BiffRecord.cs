namespace Monitoring.Import.Sheets.Xls;

/// <summary>The records that are read, named as in [MS-XLS].</summary>
internal enum RecordType
{
    Formula = 0x0006,
    Eof = 0x000A,
    Date1904 = 0x0022,
    FilePass = 0x002F,
    Continue = 0x003C,
    CodePage = 0x0042,
    BoundSheet = 0x0085,
    MulRk = 0x00BD,
    RString = 0x00D6,
    Xf = 0x00E0,
    Sst = 0x00FC,
    LabelSst = 0x00FD,
    Number = 0x0203,
    Label = 0x0204,
    BoolErr = 0x0205,
    String = 0x0207,
    Array = 0x0221,
    Table = 0x0236,
    Rk = 0x027E,
    Format = 0x041E,
    SharedFormula = 0x04BC,
    Bof = 0x0809,
}

/// <summary>One record of the stream that holds an XLS workbook: a type, a length, and that many bytes.</summary>
/// <param name="Offset">Where the record starts in the stream.</param>
internal readonly record struct BiffRecord(byte[] Stream, int Offset)
{
    public const int HeaderSize = 4;

    /// <summary>The end of the stream reads as the end of a sheet, which some programs leave out.</summary>
    public RecordType Type => Offset > Stream.Length - HeaderSize ? RecordType.Eof : (RecordType)Stream.UInt16At(Offset);

    public ReadOnlySpan<byte> Body => Stream.BytesAt(Offset + HeaderSize, Stream.UInt16At(Offset + 2));

    public BiffRecord Next => new(Stream, Offset + HeaderSize + Body.Length);

    /// <summary>The records after this one, up to the end of its sheet, or the start of a chart that follows the sheet's cells.</summary>
    public IEnumerable<BiffRecord> Following()
    {
        for (var record = Next; record.Type is not (RecordType.Eof or RecordType.Bof); record = record.Next)
            yield return record;
    }
}
