using System.Runtime.InteropServices;
using System.Text;

namespace Monitoring.Import.Sheets.Xls;

/// <summary>Reads strings from a record, and from the records that continue it.</summary>
/// <param name="codePage">The encoding of Excel 5 and 95. Null for Excel 97 and later, which write Unicode.</param>
internal sealed class BiffText(BiffRecord record, int offset, Encoding? codePage)
{
    private const int IsWide = 0x01;
    private const int HasPhonetics = 0x04;
    private const int HasRuns = 0x08;

    public bool HasMore => offset < record.Body.Length || record.Next.Type == RecordType.Continue;

    /// <param name="lengthSize">How many bytes the string's length takes.</param>
    public string Read(int lengthSize = 2)
    {
        var length = ReadNumber(lengthSize);
        if (codePage is not null)
            return codePage.GetString(TakeUpTo(length));
        if (length == 0 && !HasMore)
            return "";

        var flags = ReadNumber(1);
        var runs = (flags & HasRuns) == 0 ? 0 : ReadNumber(2);
        var phoneticBytes = (flags & HasPhonetics) == 0 ? 0 : ReadNumber(4);
        var text = ReadCharacters(length, flags);
        Skip(runs * 4);
        Skip(phoneticBytes);
        return text;
    }

    private string ReadCharacters(int length, int flags)
    {
        var text = new StringBuilder();
        while (text.Length < length)
        {
            // Each record that continues a string says anew how wide its characters are.
            if (offset >= record.Body.Length)
                flags = ReadNumber(1);
            var missing = length - text.Length;
            if ((flags & IsWide) == 0)
                text.Append(Encoding.Latin1.GetString(TakeUpTo(missing)));
            else
                text.Append(MemoryMarshal.Cast<byte, char>(TakeUpTo(missing * 2)));
        }

        return text.ToString();
    }

    private int ReadNumber(int size)
    {
        var number = 0;
        for (var place = 0; place < size; place++)
        {
            ContinueIfAtEnd();
            number |= record.Body[offset++] << (8 * place);
        }

        return number;
    }

    private void Skip(int bytes)
    {
        while (bytes > 0)
        {
            ContinueIfAtEnd();
            bytes -= TakeUpTo(bytes).Length;
        }
    }

    private ReadOnlySpan<byte> TakeUpTo(int bytes)
    {
        var taken = record.Body.BytesAt(offset, Math.Min(bytes, record.Body.Length - offset));
        offset += taken.Length;
        return taken;
    }

    private void ContinueIfAtEnd()
    {
        while (offset >= record.Body.Length)
        {
            record = record.Next;
            offset = 0;
            if (record.Type != RecordType.Continue)
                throw new InvalidDataException();
        }
    }
}
