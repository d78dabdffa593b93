namespace Monitoring.Host.Database;

/// <summary>The folder that holds everything the program keeps.</summary>
public static class DataDirectory
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>The user's application data. Root gets a system folder, as the database's user cannot enter root's home.</summary>
    public static string Default => (SystemUser.IsRoot, OperatingSystem.IsMacOS()) switch
    {
        (true, true) => "/Library/Application Support/monitoring",
        (true, false) => "/var/lib/monitoring",
        _ => Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "monitoring"),
    };

    /// <summary>
    /// Makes the missing folders of a path, closed to other users. Under root they may pass through, which the database's user must,
    /// but neither list nor write. A folder that exists keeps its permissions.
    /// </summary>
    public static void Create(string path)
    {
        var folder = new DirectoryInfo(path);
        if (folder.Exists)
            return;
        if (folder.Parent is { } parent)
            Create(parent.FullName);
        folder.Create();
        if (!OperatingSystem.IsWindows())
            folder.UnixFileMode = SystemUser.IsRoot ? OwnerOnly | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute : OwnerOnly;
    }

    /// <summary>Writes a file that only our own user can read. After a crash it is whole or absent.</summary>
    public static void WriteSecret(string path, string secret)
    {
        var draft = path + ".new";
        File.Delete(draft);
        using (var file = CreatePrivate(draft))
        {
            file.Write(System.Text.Encoding.UTF8.GetBytes(secret));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }

    /// <summary>A new file that only our own user can read.</summary>
    internal static FileStream CreatePrivate(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new(path, options);
    }
}
