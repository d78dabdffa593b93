namespace Monitoring.Host.Database;

/// <summary>
/// Where something is made before it is moved into place, so that a crash leaves nothing half made. Each has a name of its own:
/// a tool that outlived a killed program may still be writing to an older one.
/// </summary>
internal sealed class DraftFolder : IDisposable
{
    private const string Prefix = "draft-";

    public DraftFolder(string home)
    {
        Path = System.IO.Path.Combine(home, Prefix + Guid.NewGuid().ToString("N")[..8]);
        DataDirectory.Create(Path);
    }

    public string Path { get; }

    public static void RemoveLeftovers(string home)
    {
        foreach (var folder in Directory.GetDirectories(home, Prefix + "*"))
            Remove(folder);
    }

    public void Dispose() => Remove(Path);

    private static void Remove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Still in use. The next start tries again.
        }
    }
}
