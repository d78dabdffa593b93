using System.Text;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;

namespace Monitoring.Import.Tables;

/// <summary>
/// The rows of a sheet or a JSON table, parsed once and parked, since <see cref="SheetRouter"/> goes over them several times.
/// </summary>
internal sealed class RowSpool : IDisposable
{
    private readonly Scratch store = new();
    private readonly MemoryStream row = new();
    private readonly BinaryWriter writer;

    /// <summary>Each different fault is kept once, since millions of rows may have the same.</summary>
    private readonly OrderedDictionary<string, UserMessage> faults = [];

    public RowSpool() => writer = new(row, Encoding.UTF8);

    /// <summary>Row 0, for a format whose header is known only after its last row.</summary>
    public IReadOnlyList<string>? Header { get; init; }

    /// <summary>Adds a cell to the current row, in any order.</summary>
    public void Set(int column, string text, bool isNumber = false)
    {
        if (string.IsNullOrWhiteSpace(text))
            return;
        if (column >= Limits.Columns)
            throw Limits.TooManyColumns();
        writer.Write((short)column);
        writer.Write(isNumber);
        writer.Write(text);
    }

    public void EndRow(int number, UserMessage? fault = null)
    {
        if (row.Length == 0 && fault is null)
            return;
        writer.Write((short)-1);
        writer.Write(number);
        writer.Write7BitEncodedInt(NumberOf(fault));
        store.Write(row.GetBuffer().AsSpan(0, (int)row.Length));
        row.SetLength(0);
    }

    public Rows Open() => new Reader(store.Open(), Header, faults.Values);

    public void Dispose()
    {
        writer.Dispose();
        store.Dispose();
    }

    /// <summary>From 1, or 0 for none.</summary>
    private int NumberOf(UserMessage? fault)
    {
        if (fault is null)
            return 0;
        faults.TryAdd(fault.Text, fault, out var index);
        return index + 1;
    }

    private sealed class Reader(Stream stream, IReadOnlyList<string>? header, IReadOnlyList<UserMessage> faults) : Rows
    {
        private readonly BinaryReader reader = new(stream, Encoding.UTF8);
        private readonly long length = stream.Length;
        private readonly List<(string? Text, bool IsNumber)> cells = [];
        private IReadOnlyList<string>? pending = header;

        public override int Count => cells.Count;

        public override ReadOnlySpan<char> this[int column] => column < Count ? cells[column].Text : null;

        public override bool IsNumber(int column) => column < Count && cells[column].IsNumber;

        public override bool Next()
        {
            cells.Clear();
            if (pending is not null)
            {
                cells.AddRange(pending.Select(name => ((string?)name, false)));
                pending = null;
                return true;
            }

            if (reader.BaseStream.Position == length)
                return false;
            for (int column; (column = reader.ReadInt16()) >= 0;)
            {
                while (cells.Count <= column)
                    cells.Add(default);
                var isNumber = reader.ReadBoolean();
                cells[column] = (reader.ReadString(), isNumber);
            }

            Number = reader.ReadInt32();
            Fault = reader.Read7BitEncodedInt() is > 0 and var fault ? faults[fault - 1] : null;
            return true;
        }

        public override void Dispose() => reader.Dispose();
    }
}
