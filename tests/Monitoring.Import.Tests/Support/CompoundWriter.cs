using System.Text;
using static Monitoring.Import.Tests.Support.Workbook;

namespace Monitoring.Import.Tests.Support;

/// <summary>Writes a compound file of up to 64 KB: a sector of allocation table, one of directory, and up to three streams.</summary>
internal static class CompoundWriter
{
    private const int Free = -1, End = -2, Table = -3;
    private const int SectorSize = 512, MiniSectorSize = 64, SmallerThan = 4096;

    public static byte[] Write(params (string Name, byte[] Bytes)[] streams)
    {
        var sectors = new Sectors(SectorSize, [Table, End]);
        var miniSectors = new Sectors(MiniSectorSize, []);
        var entries = new List<byte>();
        foreach (var (index, (name, bytes)) in streams.Index())
        {
            var first = (bytes.Length < SmallerThan ? miniSectors : sectors).Add(bytes);
            var sibling = index + 1 < streams.Length ? index + 2 : Free;
            entries.AddRange(Entry(name, kind: 2, sibling, child: Free, first, bytes.Length));
        }

        var root = Entry("Root Entry", kind: 5, sibling: Free, child: 1, sectors.Add([.. miniSectors.Bytes]), miniSectors.Bytes.Count);
        var miniTable = sectors.Add(miniSectors.Table());
        int[] header = [0, 1, 1, 0, SmallerThan, miniTable, 1, End, 0, 0, .. Enumerable.Repeat(Free, 108)];
        return
        [
            0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1, .. new byte[16], 0x3E, 0, 3, 0, 0xFE, 0xFF, 9, 0, 6, .. new byte[7],
            .. header.SelectMany(U32), .. sectors.Table(), .. Padded([.. root, .. entries], SectorSize), .. sectors.Bytes,
        ];
    }

    public static byte[] Padded(byte[] bytes, int multiple) => [.. bytes, .. new byte[(multiple - (bytes.Length % multiple)) % multiple]];

    private static byte[] Entry(string name, byte kind, int sibling, int child, int first, int size) =>
    [
        .. Encoding.Unicode.GetBytes(name.PadRight(32, '\0')), .. U16((name.Length + 1) * 2), kind, 1,
        .. U32(Free), .. U32(sibling), .. U32(child), .. new byte[36], .. U32(first), .. U32(size), .. U32(0),
    ];

    /// <param name="next">For each sector, the next of its chain.</param>
    private sealed class Sectors(int size, List<int> next)
    {
        public List<byte> Bytes { get; } = [];

        /// <returns>The first sector.</returns>
        public int Add(byte[] stream)
        {
            if (stream.Length == 0)
                return End;

            var first = next.Count;
            var padded = Padded(stream, size);
            Bytes.AddRange(padded);
            next.AddRange([.. Enumerable.Range(first + 1, (padded.Length / size) - 1), End]);
            return first;
        }

        /// <summary>The allocation table, which must fit one sector.</summary>
        public byte[] Table() => [.. next.Concat(Enumerable.Repeat(Free, (SectorSize / sizeof(int)) - next.Count)).SelectMany(U32)];
    }
}
