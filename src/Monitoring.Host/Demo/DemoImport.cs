using System.Text;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Filings.Imports;

namespace Monitoring.Host.Demo;

/// <summary>Passes the demo's files through the real import.</summary>
internal static class DemoImport
{
    /// <param name="peer">Whether the enterprises only fill cohorts.</param>
    public static async Task<ImportView> RunAsync(
        IServiceProvider services, Caller caller, string name, string csv, bool peer, CancellationToken cancellation)
    {
        var import = services.GetRequiredService<StartImport>();
        return DemoCommand.Succeeded(await import.HandleAsync(FileOf(name, csv), new(Peer: peer), caller, wait: true, cancellation));
    }

    public static IAsyncEnumerable<IncomingFile> FileOf(string name, string csv)
    {
        IncomingFile[] files = [new(name, new MemoryStream(Encoding.UTF8.GetBytes(csv)))];
        return files.ToAsyncEnumerable();
    }
}
