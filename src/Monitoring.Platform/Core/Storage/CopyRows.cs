using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using Marten;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// Rows in the binary format of PostgreSQL's <c>copy</c>, for the few types that an event has. Npgsql's own writer takes ten times as
/// long for each value, and an import has nine for each statement.
/// </summary>
internal sealed class CopyRows
{
    private const short EndOfRows = -1;
    private const int NullLength = -1;
    private const byte JsonbVersion = 1;

    private static readonly DateTimeOffset Epoch = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>The signature, no flags, and no extension.</summary>
    private static readonly byte[] Header = [.. "PGCOPY\n"u8, 0xFF, .. "\r\n\0"u8, 0, 0, 0, 0, 0, 0, 0, 0];

    private readonly ArrayBufferWriter<byte> bytes;

    /// <param name="expectedBytes">Roughly the size of all the rows.</param>
    public CopyRows(int expectedBytes)
    {
        bytes = new ArrayBufferWriter<byte>(expectedBytes + Header.Length);
        bytes.Write(Header);
    }

    public void StartRow(short columns) => BinaryPrimitives.WriteInt16BigEndian(Take(sizeof(short)), columns);

    public void Add(long value) => BinaryPrimitives.WriteInt64BigEndian(Field(sizeof(long)), value);

    public void Add(Guid value) => value.TryWriteBytes(Field(16), bigEndian: true, out _);

    public void Add(DateTimeOffset value) => Add((value - Epoch).Ticks / TimeSpan.TicksPerMicrosecond);

    public void Add(string? text)
    {
        if (text is null)
            BinaryPrimitives.WriteInt32BigEndian(Take(sizeof(int)), NullLength);
        else
            Encoding.UTF8.GetBytes(text, Field(Encoding.UTF8.GetByteCount(text)));
    }

    public void AddJsonb(ReadOnlySpan<byte> json)
    {
        var field = Field(1 + json.Length);
        field[0] = JsonbVersion;
        json.CopyTo(field[1..]);
    }

    /// <summary>Adds the rows to the table, within the session's open transaction.</summary>
    public async Task SendAsync(IQuerySession session, string table, string columns, CancellationToken cancellation)
    {
        StartRow(EndOfRows);
        await using var copy = await session.Connection.BeginRawBinaryCopyAsync(
            $"copy {table} ({columns}) from stdin (format binary)", cancellation);
        await copy.WriteAsync(bytes.WrittenMemory, cancellation);
    }

    private Span<byte> Field(int length)
    {
        BinaryPrimitives.WriteInt32BigEndian(Take(sizeof(int)), length);
        return Take(length);
    }

    private Span<byte> Take(int length)
    {
        var span = bytes.GetSpan(length)[..length];
        bytes.Advance(length);
        return span;
    }
}
