using System.Text;
using Monitoring.Analysis;
using Monitoring.Host.Demo;

namespace Monitoring.Benchmarks.Harness;

/// <summary>Generated statements in a temporary file. They are written as they are made, so any number fits in memory.</summary>
internal sealed class GeneratedFile : IDisposable
{
    /// <summary>An upload may have 1 GB.</summary>
    private const long MaxUploadBytes = 950_000_000;

    private const int BufferSize = 1 << 16;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("monitoring-benchmark-");
    private readonly int quarters;

    public GeneratedFile(int enterprises, int quarters, int sectors)
    {
        this.quarters = quarters;
        using var csv = Create(Path);
        Generator.WriteCsv(Dataset.Regulator(Last, enterprises, quarters) with { Sectors = sectors }, csv);
    }

    public static Quarter Last { get; } = new(2024, 4);

    public string Path => System.IO.Path.Combine(folder.FullName, "statements.csv");

    /// <summary>The statements as the fewest uploads that the platform takes, each of one file. No enterprise is in two.</summary>
    public List<string[]> SplitIntoUploads()
    {
        if (new FileInfo(Path).Length <= MaxUploadBytes)
            return [[Path]];

        var uploads = new List<string[]>();
        using var whole = File.OpenText(Path);
        var header = whole.ReadLine();
        while (!whole.EndOfStream)
        {
            var path = System.IO.Path.Combine(folder.FullName, $"part-{uploads.Count + 1}.csv");
            using var part = Create(path);
            part.WriteLine(header);
            CopyOneUpload(whole, part);
            uploads.Add([path]);
        }

        return uploads;
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static StreamWriter Create(string path) => new(path, append: false, Encoding.ASCII, BufferSize) { NewLine = "\n" };

    /// <summary>Generated text is ASCII, so a character is a byte. Each enterprise has a row for every quarter.</summary>
    private void CopyOneUpload(StreamReader whole, StreamWriter part)
    {
        var bytes = 0L;
        var rows = 0L;
        while ((bytes < MaxUploadBytes || rows % quarters != 0) && whole.ReadLine() is { } row)
        {
            part.WriteLine(row);
            bytes += row.Length + 1;
            rows++;
        }
    }
}
