using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Collecting;

internal readonly record struct SpillPlace(long Offset, int Length);

/// <summary>Filings or ledgers parked on disk. It never outlives the process, so it may name items by their index.</summary>
internal sealed class SpillFile : IDisposable
{
    private const int MostLabels = 10_000;
    private const int NoLabel = -1;
    private const int LabelFollows = -2;

    /// <summary>Currencies, sectors and the like are written by their places here, so that what is read back shares their text.</summary>
    private readonly OrderedDictionary<string, string> labels = [];

    private readonly FileStream file = TempFile.Create();
    private readonly SafeFileHandle handle;
    private readonly MemoryStream record = new();
    private readonly BinaryWriter writer;
    private long length;
    private long flushed;

    public SpillFile() => (handle, writer) = (file.SafeFileHandle, new(record));

    /// <returns>Where to read it.</returns>
    public SpillPlace Append(SourcedFiling sourced)
    {
        var filing = sourced.Filing;
        writer.Write(sourced.Row ?? 0);
        writer.Write(filing.Unit);
        WriteLabel(filing.Group);
        writer.Write(filing.Tags?.Count ?? -1);
        foreach (var tag in filing.Tags ?? [])
            Write(tag);
        Write(filing.Statement);
        return EndRecord();
    }

    /// <inheritdoc cref="Append(SourcedFiling)"/>
    public SpillPlace Append(Ledger ledger)
    {
        writer.Write(ledger.Statements.Count);
        foreach (var statement in ledger.Statements)
            Write(statement);
        return EndRecord();
    }

    /// <summary>After this, and with no more appends, any number of threads may read.</summary>
    public void Flush()
    {
        file.Flush();
        flushed = length;
    }

    public SourcedFiling Read(SpillPlace place, string enterprise, Origin origin)
    {
        using var reader = Open(place);
        var row = reader.ReadInt32();
        var unit = reader.ReadDecimal();
        var group = ReadLabel(reader);
        var tags = reader.ReadInt32() is >= 0 and var tagCount ? Many(tagCount, reader, ReadText) : null;
        var filing = new Filing(enterprise, ReadStatement(reader)) { Group = group, Tags = tags, Unit = unit, Covers = origin.Covers };
        return new(filing, origin, row == 0 ? null : row);
    }

    public Ledger ReadLedger(SpillPlace place)
    {
        using var reader = Open(place);
        return Ledger.Of(Many(reader.ReadInt32(), reader, ReadStatement));
    }

    public void Dispose()
    {
        writer.Dispose();
        file.Dispose();
    }

    private static T[] Many<T>(int count, BinaryReader reader, Func<BinaryReader, T> read)
    {
        var many = count == 0 ? [] : new T[count];
        for (var i = 0; i < count; i++)
            many[i] = read(reader);
        return many;
    }

    private static Comparative ReadColumn(BinaryReader reader) => new(new Quarter(reader.ReadInt32()), Amounts.ReadScratch(reader));

    private static string ReadText(BinaryReader reader) =>
        string.Create(reader.ReadInt32(), reader, static (text, source) => source.ReadExactly(MemoryMarshal.AsBytes(text)));

    private static string? ReadOptionalText(BinaryReader reader) => ReadText(reader) is { Length: > 0 } text ? text : null;

    private BinaryReader Open(SpillPlace place)
    {
        if (place.Offset >= flushed)
            Flush();
        var bytes = new byte[place.Length];
        RandomAccess.Read(handle, bytes, place.Offset);
        return new BinaryReader(new MemoryStream(bytes));
    }

    private Statement ReadStatement(BinaryReader reader) => new(new Quarter(reader.ReadInt32()), Amounts.ReadScratch(reader))
    {
        Name = ReadOptionalText(reader),
        Currency = ReadLabel(reader),
        Sector = ReadLabel(reader),
        Region = ReadLabel(reader),
        Comparatives = Many(reader.ReadInt32(), reader, ReadColumn),
    };

    private string? ReadLabel(BinaryReader reader) => reader.ReadInt32() switch
    {
        NoLabel => null,
        LabelFollows => ReadOptionalText(reader),
        var place => labels.GetAt(place).Value,
    };

    private SpillPlace EndRecord()
    {
        var place = new SpillPlace(length, (int)record.Length);
        record.WriteTo(file);
        record.SetLength(0);
        length += place.Length;
        return place;
    }

    private void Write(Statement statement)
    {
        Write(statement.Period, statement.Amounts);
        Write(statement.Name ?? "");
        WriteLabel(statement.Currency);
        WriteLabel(statement.Sector);
        WriteLabel(statement.Region);
        writer.Write(statement.Comparatives.Count);
        foreach (var column in statement.Comparatives)
            Write(column.Period, column.Amounts);
    }

    private void WriteLabel(string? label)
    {
        if (string.IsNullOrEmpty(label))
        {
            writer.Write(NoLabel);
        }
        else if (labels.Count < MostLabels && label.Length <= Labels.MaxLength)
        {
            labels.TryAdd(label, label, out var place);
            writer.Write(place);
        }
        else
        {
            writer.Write(LabelFollows);
            Write(label);
        }
    }

    /// <summary>Text is written as it lies in memory, which needs no encoding.</summary>
    private void Write(string text)
    {
        writer.Write(text.Length);
        writer.Write(MemoryMarshal.AsBytes(text.AsSpan()));
    }

    private void Write(Quarter period, Amounts amounts)
    {
        writer.Write(period.Index);
        amounts.WriteScratch(writer);
    }
}
