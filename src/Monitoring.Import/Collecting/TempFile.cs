namespace Monitoring.Import.Collecting;

internal static class TempFile
{
    /// <summary>Only this user can read it, and it is gone once closed, even by a crash.</summary>
    public static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return stream;
    }
}
