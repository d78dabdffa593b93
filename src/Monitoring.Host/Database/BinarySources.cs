namespace Monitoring.Host.Database;

/// <summary>Where to look for PostgreSQL.</summary>
/// <param name="Folders">Those that may hold an installation's programs.</param>
/// <param name="Conda">micromamba, mamba or conda, if there is one.</param>
/// <param name="Npm">The npm program, if there is one.</param>
internal sealed record BinarySources(IReadOnlyList<string> Folders, string? Conda = null, string? Npm = null)
{
    public static async Task<BinarySources> OfThisMachineAsync(CancellationToken cancellation)
    {
        var configured = await SystemUser.Current.RunAsync("pg_config", ["--bindir"], cancellation);
        return new(
            [.. ExternalProgram.SearchPath, configured.Output.Trim(), .. UsualFolders()],
            OnPath("micromamba") ?? OnPath("mamba") ?? OnPath("conda"), OnPath("npm"));
    }

    private static string? OnPath(string name)
    {
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".cmd", ".bat"] : [""];
        return ExternalProgram.SearchPath
            .SelectMany(folder => endings.Select(ending => Path.Combine(folder, name + ending)))
            .FirstOrDefault(File.Exists);
    }

    private static IEnumerable<string> UsualFolders()
    {
        (string Parent, string Pattern)[] homes = OperatingSystem.IsWindows()
            ? [(Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "PostgreSQL"), "*")]
            :
            [
                ("/usr/lib/postgresql", "*"), ("/usr", "pgsql-*"), ("/usr/lib", "postgresql?*"), ("/usr/local", "pgsql"),
                ("/opt/homebrew/opt", "postgresql*"), ("/usr/local/opt", "postgresql*"), ("/Library/PostgreSQL", "*"),
                ("/Applications/Postgres.app/Contents/Versions", "*"),
            ];
        return homes.Where(home => Directory.Exists(home.Parent))
            .SelectMany(home => Directory.EnumerateDirectories(home.Parent, home.Pattern, new EnumerationOptions()))
            .Select(home => Path.Combine(home, "bin"));
    }
}
