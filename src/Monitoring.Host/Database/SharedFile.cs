namespace Monitoring.Host.Database;

internal static class SharedFile
{
    /// <summary>The text of a file that another process may be writing or removing; empty if it is gone.</summary>
    public static string ReadIfThere(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var reader = new StreamReader(file);
            return reader.ReadToEnd();
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException or { HResult: 3 /* ESRCH */ })
        {
            return "";
        }
    }
}
