using Monitoring.Import.Values;

namespace Monitoring.Import;

/// <summary>The start of a file, by which its format is recognised.</summary>
internal sealed class FileHead
{
    public const int Size = 4096;

    private readonly byte[] bytes;

    public FileHead(byte[] bytes, long length) => (this.bytes, Length) = (bytes, length);

    /// <summary>Of the whole file.</summary>
    public long Length { get; }

    /// <summary>Good for ASCII only, and without leading space.</summary>
    public string Text =>
        field ??= (TextEncoding.Marked(bytes) ?? System.Text.Encoding.UTF8).GetString(bytes).TrimStart('\uFEFF').TrimStart();

    public bool IsMarked => TextEncoding.Marked(bytes) is not null;

    public bool IsBlank => Length <= Size && Text.Length == 0;

    /// <summary>A stray control character in a name does not make a file binary.</summary>
    public bool IsText => Text.Count(letter => letter <= '\b') * 100 <= Text.Length && !Text.StartsWith("%PDF", StringComparison.Ordinal);

    public static FileHead Of(InputFile file)
    {
        using var stream = file.Open();
        var bytes = new byte[Math.Min(Size, stream.Length)];
        stream.ReadExactly(bytes);
        return new(bytes, stream.Length);
    }

    public bool StartsWith(ReadOnlySpan<byte> signature) => bytes.AsSpan().StartsWith(signature);
}
