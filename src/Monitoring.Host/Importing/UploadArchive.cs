using System.IO.Compression;
using Monitoring.Import;

namespace Monitoring.Host.Importing;

/// <summary>Files packed for one upload. The user never sees the archive, so problems must name the files as they were given.</summary>
internal sealed class UploadArchive : IDisposable
{
    private const string Name = "files.zip";

    /// <summary>More files than this are sent as one archive, because each part of an upload costs the platform a write.</summary>
    private const int MaxParts = 100;

    private readonly string path = Path.GetTempFileName();
    private readonly string[] rootFolders;

    private UploadArchive(IReadOnlyList<InputFile> files)
    {
        // An entry's name has no leading slash, so these say where to put it back.
        var withAbsolutePaths = files.Where(file => file.Name.StartsWith('/'));
        rootFolders = [.. withAbsolutePaths.Select(file => EntryOf(file).Split('/')[0]).Distinct()];
    }

    public InputFile AsInputFile => InputFile.At(path)[0] with { Name = Name };

    /// <returns>
    /// Null if the files can be sent as they are. A folder is always packed, because the platform skips a file that holds no statements,
    /// such as a cover letter, only inside an archive.
    /// </returns>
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

    public Problem WithOriginalNames(Problem problem) => problem with
    {
        File = problem.File is null or Name ? null : WithOriginalNames(problem.File),
        Message = WithOriginalNames(problem.Message),
    };

    public void Dispose() => File.Delete(path);

    private static string EntryOf(InputFile file) => file.Name.Replace('\\', '/').TrimStart('/');

    /// <summary>Removes only the first mention of the archive, because the user's own files may include one of the same name.</summary>
    private string WithOriginalNames(string text)
    {
        if (text.Split($"{Name}/", 2) is not [var before, var entry])
            return text;
        var wasAbsolute = rootFolders.Contains(entry.Split('/')[0]);
        return wasAbsolute ? $"{before}/{entry}" : $"{before}{entry}";
    }
}
