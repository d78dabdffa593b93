using System.IO.Compression;
using Monitoring.Import;

namespace Monitoring.Host.Importing;

/// <summary>Files packed for one upload. The user never sees the archive, so problems must name the files as they were given.</summary>
internal sealed class UploadArchive : IDisposable
{
    private const string Name = "files.zip";

    /// <summary>More go as one archive, since each part costs the platform a write.</summary>
    private const int MaxParts = 100;

    private readonly string path = Path.GetTempFileName();
    private readonly string[] rootFolders;

    private UploadArchive(IReadOnlyList<InputFile> files) => rootFolders =
        [.. files.Where(file => file.Name.StartsWith('/')).Select(file => EntryOf(file).Split('/')[0]).Distinct()];

    public InputFile AsInputFile => InputFile.At(path)[0] with { Name = Name };

    /// <returns>Null if the files can go as they are. A folder cannot: only in an archive is a cover letter no fault.</returns>
    public static UploadArchive? Of(IReadOnlyList<InputFile> files)
    {
        if (files.Count <= MaxParts && !files.Any(file => file.IsMember))
            return null;

        var archive = new UploadArchive(files);
        try
        {
            using var zip = new ZipArchive(File.OpenWrite(archive.path), ZipArchiveMode.Create);
            foreach (var file in files)
            {
                using var source = file.Open();
                using var target = zip.CreateEntry(EntryOf(file), CompressionLevel.Fastest).Open();
                source.CopyTo(target);
            }

            return archive;
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    public Problem WithOriginalNames(Problem problem) =>
        problem with { File = problem.File is null or Name ? null : WithOriginalNames(problem.File), Message = WithOriginalNames(problem.Message) };

    public void Dispose() => File.Delete(path);

    private static string EntryOf(InputFile file) => file.Name.Replace('\\', '/').TrimStart('/');

    /// <summary>A file or a message names at most one member, which may itself lie in an archive of the same name.</summary>
    private string WithOriginalNames(string text) => text.Split($"{Name}/", 2) is [var before, var member]
        ? $"{before}{(rootFolders.Contains(member.Split('/')[0]) ? "/" : "")}{member}"
        : text;
}
