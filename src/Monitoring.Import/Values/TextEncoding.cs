using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Monitoring.Import.Values;

/// <summary>Tells how a text file was saved.</summary>
internal static class TextEncoding
{
    private const int Chunk = 1 << 16;

    static TextEncoding() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Windows1251 => Encoding.GetEncoding(1251);

    /// <summary>Null if there is none of that name.</summary>
    public static Encoding? Named(string name) => CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? (name.Equals("iso-8859-1", StringComparison.OrdinalIgnoreCase) ? Encoding.Latin1 : null);

    /// <summary>Null if there is no code page of that number.</summary>
    public static Encoding? Numbered(int codePage) => codePage switch
    {
        0 => null,

        // Excel has numbers of its own for the Western code pages of the Macintosh and of Windows.
        32768 => Encoding.GetEncoding(10000),
        32769 => Encoding.GetEncoding(1252),
        28591 => Encoding.Latin1,
        65001 => Encoding.UTF8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(codePage),
    };

    /// <summary>By a byte-order mark, or the zeros that UTF-16 has even without one.</summary>
    public static Encoding? Marked(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [> 0, 0 or 4, > 0, 0 or 4, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0 or 4, > 0, 0 or 4, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>Reads as far as the first text that is not ASCII, which may be on the last row.</summary>
    public static Encoding Of(InputFile file)
    {
        using var stream = file.Open();
        var buffer = new byte[Math.Min(Chunk, stream.Length + 1)];
        for (int count; (count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) > 0;)
        {
            if (stream.Position == count && Marked(buffer.AsSpan(0, count)) is { } marked)
                return marked;
            if (buffer.AsSpan(0, count).IndexOfAnyExceptInRange<byte>(0, 127) is >= 0 and var first)
            {
                stream.Position -= count - first;
                return Judge(buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)));
            }
        }

        return Encoding.UTF8;
    }

    public static StreamReader OpenText(this InputFile file, Encoding encoding)
    {
        var stream = file.Open();
        return new(stream, encoding, detectEncodingFromByteOrderMarks: true, (int)Math.Clamp(stream.Length, 128, Chunk));
    }

    private static Encoding Judge(ReadOnlySpan<byte> sample)
    {
        if (Utf8.ToUtf16(sample, new char[sample.Length], out _, out _, false, isFinalBlock: false) != OperationStatus.InvalidData)
            return Encoding.UTF8;

        // Cyrillic letters stand beside each other; accented Latin ones stand beside plain letters.
        var lead = 0;
        for (var i = 1; i < sample.Length; i++)
        {
            if (sample[i - 1] >= 0xC0)
                lead += sample[i] >= 0xC0 ? 1 : char.IsAsciiLetter((char)sample[i]) ? -1 : 0;
        }

        return lead >= 0 ? Windows1251 : Encoding.GetEncoding(1252);
    }
}
