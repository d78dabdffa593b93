using Microsoft.Win32.SafeHandles;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Collecting;

/// <summary>Filings parked on disk. It never outlives the process, so it may name items by their index.</summary>
internal sealed class SpillFile : IDisposable
{
    private readonly FileStream file = TempFile.Create();
    private readonly SafeFileHandle handle;
    private readonly MemoryStream record = new();
    private readonly BinaryWriter writer;
    private long flushed;

    public SpillFile() => (handle, writer) = (file.SafeFileHandle, new(record, System.Text.Encoding.Unicode));

    /// <returns>Where to read it.</returns>
    public long Append(SourcedFiling sourced)
    {
        var (filing, statement) = (sourced.Filing, sourced.Filing.Statement);
        record.SetLength(0);
        writer.Write(sourced.Row ?? 0);
        writer.Write(filing.Unit);
        foreach (var text in (ReadOnlySpan<string?>)[statement.Currency, statement.Name, statement.Sector, filing.Group, statement.Region])
            writer.Write(text ?? "");
        writer.Write(filing.Tags?.Count ?? -1);
        foreach (var tag in filing.Tags ?? [])
            writer.Write(tag);
        Write(statement.Period, statement.Amounts);
        writer.Write(statement.Comparatives.Count);
        foreach (var column in statement.Comparatives)
            Write(column.Period, column.Amounts);

        var offset = file.Position;
        file.Write(BitConverter.GetBytes((int)record.Length));
        record.WriteTo(file);
        return offset;
    }

    /// <summary>After this, and with no more appends, any number of threads may read.</summary>
    public void Flush()
    {
        file.Flush();
        flushed = file.Position;
    }

    public SourcedFiling Read(long offset, string enterprise, Origin origin)
    {
        if (offset >= flushed)
            Flush();
        var bytes = new byte[1024];
        RandomAccess.Read(handle, bytes, offset);
        if (BitConverter.ToInt32(bytes) + sizeof(int) is var length && length > bytes.Length)
            RandomAccess.Read(handle, bytes = new byte[length], offset);

        using var reader = new BinaryReader(new MemoryStream(bytes, sizeof(int), length - sizeof(int)), System.Text.Encoding.Unicode);
        var row = reader.ReadInt32();
        var unit = reader.ReadDecimal();
        var (currency, name, sector, group) = (Text(), Text(), Text(), Text());
        var region = Text();
        var tags = reader.ReadInt32() is >= 0 and var tagCount ? Many(tagCount, reader.ReadString) : null;
        var builder = new AmountsBuilder();
        var own = Column();
        var statement = new Statement(own.Period, own.Amounts)
        {
            Currency = currency,
            Name = name,
            Sector = sector,
            Region = region,
            Comparatives = Many(reader.ReadInt32(), Column),
        };
        var filing = new Filing(enterprise, statement) { Group = group, Tags = tags, Unit = unit, Covers = origin.Covers };
        return new(filing, origin, row == 0 ? null : row);

        string? Text() => reader.ReadString() is { Length: > 0 } text ? text : null;

        Comparative Column()
        {
            builder.Clear();
            var period = new Quarter(reader.ReadInt32());
            for (int left = reader.ReadByte(); left > 0; left--)
                builder.Set(Item.Stored[reader.ReadByte()], reader.ReadDecimal(), reader.ReadByte());
            return new(period, builder.Build());
        }
    }

    public void Dispose()
    {
        writer.Dispose();
        file.Dispose();
    }

    private static T[] Many<T>(int count, Func<T> next) => count == 0 ? [] : [.. Enumerable.Range(0, count).Select(_ => next())];

    private void Write(Quarter period, Amounts amounts)
    {
        writer.Write(period.Index);
        writer.Write((byte)amounts.Count);
        foreach (var item in Item.Stored)
        {
            if (amounts[item] is not { } amount)
                continue;
            writer.Write((byte)item.Index);
            writer.Write(amount);
            writer.Write((byte)amounts.MonthsOf(item));
        }
    }
}
