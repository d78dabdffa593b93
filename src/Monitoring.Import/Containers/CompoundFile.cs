using System.Runtime.InteropServices;
using System.Text;

namespace Monitoring.Import.Containers;

/// <summary>
/// The container of an XLS or of an encrypted XLSX, as [MS-CFB] describes it: named streams in chains of sectors. No count in the
/// file is trusted, and nothing larger than the file is ever allocated.
/// </summary>
internal sealed class CompoundFile
{
    private const int HeaderSize = 512;
    private const int EntrySize = 128;
    private const int MiniSectorSize = 64;

    private readonly byte[] file;
    private readonly Sectors sectors;
    private readonly byte[] directory;

    public CompoundFile(byte[] file)
    {
        this.file = file;
        var sectorShift = file.UInt16At(30);
        if (sectorShift is not (9 or 12) || file.Length < 1 << sectorShift)
            throw new InvalidDataException();

        var unchained = new Sectors(file.AsMemory(1 << sectorShift), 1 << sectorShift, []);
        sectors = unchained with { Next = ReadAllocationTable(unchained) };
        directory = sectors.ReadChain(file.Int32At(48));
    }

    /// <summary>Null if there is no stream of that name.</summary>
    public byte[]? Find(string name)
    {
        for (var entry = 0; entry + EntrySize <= directory.Length; entry += EntrySize)
        {
            var entryName = Encoding.Unicode.GetString(directory, entry, Math.Min(64, directory.UInt16At(entry + 64)));
            if (entryName.TrimEnd('\0').Equals(name, StringComparison.OrdinalIgnoreCase))
                return ReadStream(directory.Int32At(entry + 116), directory.Int32At(entry + 120));
        }

        return null;
    }

    private static int[] AsNumbers(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, int>(bytes).ToArray();

    private byte[] ReadStream(int firstSector, int length)
    {
        var isSmall = length < file.Int32At(56);
        var bytes = (isSmall ? MiniSectors() : sectors).ReadChain(firstSector);
        return length >= 0 && length <= bytes.Length ? bytes[..length] : throw new InvalidDataException();
    }

    /// <summary>Small streams lie in smaller sectors, inside the stream of the directory's first entry.</summary>
    private Sectors MiniSectors() =>
        new(sectors.ReadChain(directory.Int32At(116)), MiniSectorSize, AsNumbers(sectors.ReadChain(file.Int32At(60))));

    /// <summary>The header lists the table's first sectors. Further lists each end with the sector of the next list.</summary>
    private int[] ReadAllocationTable(Sectors all)
    {
        List<int> listed = [.. AsNumbers(file.AsSpan(76..HeaderSize))];
        var needed = (all.Count / (all.Size / sizeof(int))) + 1;
        for (var list = file.Int32At(68); list >= 0 && listed.Count < needed;)
        {
            var numbers = AsNumbers(all[list]);
            if (numbers.Length != all.Size / sizeof(int))
                throw new InvalidDataException();
            listed.AddRange(numbers[..^1]);
            list = numbers[^1];
        }

        return [.. listed.TakeWhile(sector => sector >= 0).Take(needed).SelectMany(sector => AsNumbers(all[sector]))];
    }

    /// <param name="Next">For each sector, the next of its chain. A negative number ends the chain.</param>
    private sealed record Sectors(ReadOnlyMemory<byte> Bytes, int Size, int[] Next)
    {
        /// <summary>Some programs leave the last sector short.</summary>
        public int Count => (Bytes.Length + Size - 1) / Size;

        public ReadOnlySpan<byte> this[int sector] => sector < Count
            ? Bytes.Span.Slice(sector * Size, Math.Min(Size, Bytes.Length - (sector * Size)))
            : throw new InvalidDataException();

        public byte[] ReadChain(int first)
        {
            var chain = new List<int>();
            for (var sector = first; sector >= 0 && sector < Count; sector = sector < Next.Length ? Next[sector] : -1)
            {
                // Only a chain that runs in a circle can be longer than the file.
                if (chain.Count == Count)
                    throw new InvalidDataException();
                chain.Add(sector);
            }

            var bytes = new byte[chain.Sum(sector => this[sector].Length)];
            var filled = 0;
            foreach (var sector in chain)
            {
                this[sector].CopyTo(bytes.AsSpan(filled));
                filled += this[sector].Length;
            }

            return bytes;
        }
    }
}
