using System.Diagnostics;

namespace Monitoring.Host.Database;

/// <summary>conda-forge's build of PostgreSQL, for a machine that has none. No other channel is asked.</summary>
internal sealed class CondaPostgres(string home, int major)
{
    private readonly string prefix = Path.Combine(home, $"conda-forge-{major}");

    /// <summary>The folder of its programs, if an earlier start installed them.</summary>
    public string? Installed => File.Exists(MarkerFile) && File.ReadAllText(MarkerFile) == prefix ? Programs : null;

    private string Programs => Path.Combine(prefix, OperatingSystem.IsWindows() ? "Library" : "", "bin");

    /// <summary>
    /// An environment holds its own path, so it cannot be made elsewhere and moved into place. This is written last instead, with that
    /// path: one that is half made, or has moved with the data directory, is made again.
    /// </summary>
    private string MarkerFile => Path.Combine(prefix, "installed-at");

    /// <param name="conda">micromamba, mamba or conda.</param>
    /// <returns>The folder of its programs.</returns>
    public async Task<string> InstallAsync(string conda, TextWriter progress, CancellationToken cancellation)
    {
        var tool = Path.GetFileNameWithoutExtension(conda);
        await progress.WriteLineAsync($"Installing PostgreSQL {major} from conda-forge with {tool}, once.");
        Remove();
        string[] arguments =
            ["create", "--yes", "--quiet", "--prefix", prefix, "--override-channels", "--channel", "conda-forge", $"postgresql={major}"];

        // Links into the user's package cache might be closed to the user that the server runs as.
        var create = new ProcessStartInfo(conda, [.. arguments, "--copy"]);
        var result = await ExternalProgram.RunAsync(create, cancellation);
        if (!result.Succeeded)
            Remove();
        result.EnsureSuccess($"{tool} could not install it");

        await SystemUser.OpenToAllAsync(prefix, cancellation);
        await File.WriteAllTextAsync(MarkerFile, prefix, cancellation);
        return Programs;
    }

    private void Remove()
    {
        if (Directory.Exists(prefix))
            Directory.Delete(prefix, recursive: true);
    }
}
