using Monitoring.Import;

namespace Monitoring.Host.Assess;

/// <summary>The files that the paths on a command line stand for. Readers need to seek, so a pipe is first copied to disk.</summary>
internal sealed class GivenFiles : IDisposable
{
    private readonly List<InputFile> files = [];
    private readonly List<string> copies = [];

    private GivenFiles()
    {
    }

    public IReadOnlyList<InputFile> Files => files;

    /// <returns>
    /// Null, with the reason written, if any path has no file. Going on without a mistyped file would give its cohorts wrong scores.
    /// </returns>
    public static GivenFiles? At(IEnumerable<string> paths, TextWriter error)
    {
        var given = new GivenFiles();
        foreach (var path in paths)
        {
            if (given.TryAdd(path) is not { } fault)
                continue;
            error.WriteLine($"{path}: {fault}");
            given.Dispose();
            return null;
        }

        return given;
    }

    public void Dispose() => copies.ForEach(File.Delete);

    /// <summary>Windows leaves wildcards to the program.</summary>
    private static string[] Matching(string pattern)
    {
        var folder = Path.GetDirectoryName(pattern) is { Length: > 0 } parent ? parent : ".";
        var name = Path.GetFileName(pattern);
        return name.AsSpan().ContainsAny('*', '?') && Directory.Exists(folder)
            ? [.. Directory.GetFileSystemEntries(folder, name).Order(StringComparer.Ordinal)]
            : [];
    }

    private static Stream? OpenUnlessFolder(string path)
    {
        if (path == "-")
            return Console.OpenStandardInput();
        return Directory.Exists(path) ? null : InputFile.At(path)[0].Open();
    }

    private string? TryAdd(string path)
    {
        try
        {
            var before = files.Count;
            foreach (var found in path == "-" || Path.Exists(path) ? [path] : Matching(path))
                Add(found);
            if (files.Count > before)
                return null;
            return Directory.Exists(path) ? "The folder has no files." : "There is no such file or folder.";
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return fault.Message;
        }
    }

    private void Add(string path)
    {
        using var stream = OpenUnlessFolder(path);
        if (stream is null or FileStream { CanSeek: true })
        {
            files.AddRange(InputFile.At(path));
            return;
        }

        copies.Add(Path.GetTempFileName());
        using (var copy = File.OpenWrite(copies[^1]))
            stream.CopyTo(copy);
        files.Add(InputFile.At(copies[^1])[0] with { Name = path == "-" ? "standard input" : path });
    }
}
