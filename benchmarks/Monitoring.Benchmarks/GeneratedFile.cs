using Monitoring.Analysis;
using Monitoring.Host.Demo;

namespace Monitoring.Benchmarks;

/// <summary>Generated statements in a temporary file.</summary>
internal sealed class GeneratedFile : IDisposable
{
    public GeneratedFile(int enterprises, int quarters, int sectors)
    {
        using var csv = File.CreateText(Path);
        Generator.WriteCsv(Dataset.Regulator(Last, enterprises, quarters) with { Sectors = sectors }, csv);
    }

    public static Quarter Last { get; } = new(2024, 4);

    public string Path { get; } = System.IO.Path.GetTempFileName();

    public void Dispose() => File.Delete(Path);
}
