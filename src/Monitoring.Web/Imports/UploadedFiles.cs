using System.Text;
using Microsoft.AspNetCore.Components.Forms;
using Monitoring.Import.Mappings;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Filings.Imports;

namespace Monitoring.Web.Imports;

/// <summary>Files from the browser, kept on disk between a dry run and the import, so that they are sent only once.</summary>
internal sealed class UploadedFiles : IDisposable
{
    public const int MaxFiles = 200;
    public const long MaxBytes = 500_000_000;

    private readonly List<KeptFile> kept = [];
    private DirectoryInfo? folder;

    public IReadOnlyList<string> Names => kept.ConvertAll(file => file.Name);

    /// <summary>Grows with each change, so that a dry run can be known to be of other files.</summary>
    public int Version { get; private set; }

    public bool HasRoomFor(IReadOnlyList<IBrowserFile> files)
    {
        var staying = kept.Except(ReplacedBy(files)).ToList();
        return staying.Count + files.Count <= MaxFiles && staying.Sum(file => file.Bytes) + files.Sum(file => file.Size) <= MaxBytes;
    }

    /// <summary>
    /// Adds the files to those that are here. Each takes the place of an older one of its name. That one goes first, so that a mended
    /// file which fails to arrive does not leave the old one to be imported.
    /// </summary>
    /// <param name="progress">Told the share that has arrived.</param>
    public async Task AddAsync(IReadOnlyList<IBrowserFile> files, Action<double> progress, CancellationToken cancellation)
    {
        ReplacedBy(files).ForEach(Remove);
        Version++;
        folder ??= Directory.CreateTempSubdirectory("monitoring-upload-");

        var total = files.Sum(file => file.Size);
        var arrived = 0L;
        var block = new byte[1 << 18];
        var added = new List<KeptFile>();
        foreach (var file in files)
        {
            var path = Path.Combine(folder.FullName, Path.GetRandomFileName());
            await using var source = file.Size == 0 ? Stream.Null : file.OpenReadStream(MaxBytes, cancellation);
            await using var target = File.Create(path);
            while (await source.ReadAtLeastAsync(block, block.Length, throwOnEndOfStream: false, cancellation) is > 0 and var count)
            {
                await target.WriteAsync(block.AsMemory(0, count), cancellation);
                arrived += count;
                progress((double)arrived / total);
            }

            added.Add(new(file.Name, file.Size, path));
        }

        kept.AddRange(added);
    }

    public void Remove(string name) => kept.FindAll(file => file.Name == name).ForEach(Remove);

    public void Clear() => kept.ToList().ForEach(Remove);

    /// <param name="mapping">It is sent with the files, unless it is empty.</param>
    public async IAsyncEnumerable<IncomingFile> OpenAsync(Mapping mapping)
    {
        if (!mapping.IsEmpty)
        {
            using var json = new MemoryStream(Encoding.UTF8.GetBytes(MappingJson.Write(mapping)));
            yield return new("mapping.json", json) { Part = StartImport.MappingPart };
        }

        foreach (var file in kept)
        {
            await using var content = File.OpenRead(file.Path);
            yield return new(file.Name, content);
        }
    }

    public void Dispose() => folder?.Delete(recursive: true);

    private List<KeptFile> ReplacedBy(IReadOnlyList<IBrowserFile> files) =>
        [.. files.SelectMany(file => Namesakes(file.Name)).Distinct()];

    /// <summary>A file of a dropped folder is named by its path. Dropped again by itself, it has only its own name.</summary>
    private List<KeptFile> Namesakes(string name)
    {
        var same = kept.FindAll(file => file.Name == name);
        if (same.Count > 0)
            return same;
        var inFolders = kept.FindAll(file => file.Name.EndsWith($"/{name}", StringComparison.Ordinal));
        return inFolders.Count == 1 ? inFolders : [];
    }

    private void Remove(KeptFile file)
    {
        kept.Remove(file);
        File.Delete(file.Path);
        Version++;
    }

    private sealed record KeptFile(string Name, long Bytes, string Path);
}
