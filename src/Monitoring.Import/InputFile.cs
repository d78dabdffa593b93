namespace Monitoring.Import;

/// <param name="Name">What problems call it.</param>
/// <param name="Open">Gives a new seekable stream at its start, each time.</param>
public sealed record InputFile(string Name, Func<Stream> Open)
{
    /// <summary>Whether it only came along in a folder or an archive, where a cover letter or a signature is no fault.</summary>
    public bool IsMember { get; internal init; }

    /// <summary>How many archives it is inside.</summary>
    internal int Depth { get; init; }

    /// <summary>The file at a path, or every file under a folder, in order of name.</summary>
    public static IReadOnlyList<InputFile> At(string path)
    {
        if (!Directory.Exists(path))
            return [OnDisk(path)];

        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false, MaxRecursionDepth = 32 };
        var paths = Directory.EnumerateFiles(path, "*", everywhere).Where(file => !IsClutter(Path.GetRelativePath(path, file)));
        return [.. paths.Order(StringComparer.Ordinal).Select(file => OnDisk(file) with { IsMember = true })];
    }

    /// <summary>What operating systems and Excel leave beside the files that people save.</summary>
    internal static bool IsClutter(string relativePath) => relativePath.Split('/', '\\').Any(part =>
        part is "__MACOSX" or ".DS_Store" or "Thumbs.db" or "desktop.ini" or ['.', '_', ..] or ['~', '$', ..]);

    private static InputFile OnDisk(string path) =>
        new(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 14));
}
