using Microsoft.AspNetCore.Components.Forms;
using Monitoring.Platform.Core.Files;

namespace Monitoring.Web.Imports;

/// <summary>Files from the browser, kept on disk between a dry run and the import, so that they are sent only once.</summary>
internal sealed class UploadedFiles : IDisposable
{
    public const int MaxFiles = 200;
    public const long MaxBytes = 500_000_000;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("monitoring-upload-");
    private readonly List<string> names = [];

    public IReadOnlyList<string> Names => names;

    /// <param name="progress">Told the share that has arrived.</param>
    public async Task UploadAsync(IReadOnlyList<IBrowserFile> files, Action<double> progress, CancellationToken cancellation)
    {
        var total = files.Sum(file => file.Size);
        var arrived = 0L;
        var block = new byte[1 << 18];
        foreach (var file in files)
        {
            await using var source = file.OpenReadStream(MaxBytes, cancellation);
            await using var target = File.Create(PathOf(names.Count));
            while (await source.ReadAtLeastAsync(block, block.Length, throwOnEndOfStream: false, cancellation) is > 0 and var count)
            {
                await target.WriteAsync(block.AsMemory(0, count), cancellation);
                arrived += count;
                progress((double)arrived / total);
            }

            names.Add(file.Name);
        }
    }

    public async IAsyncEnumerable<IncomingFile> OpenAsync()
    {
        foreach (var (i, name) in names.Index())
        {
            await using var content = File.OpenRead(PathOf(i));
            yield return new(name, content);
        }
    }

    public void Dispose() => folder.Delete(recursive: true);

    private string PathOf(int file) => Path.Combine(folder.FullName, $"{file}");
}
