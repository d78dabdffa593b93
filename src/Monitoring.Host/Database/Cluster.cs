using System.Globalization;
using System.Security.Cryptography;

namespace Monitoring.Host.Database;

/// <summary>The database's files. Only <see cref="Folder"/> belongs to the database's user; all around it stays ours.</summary>
internal sealed class Cluster(string dataDirectory)
{
    public const string Superuser = "postgres";

    // These go in postgresql.conf, so that an operator can change them.
    private const string DefaultSettings = """

        # Monitoring's settings, for bulk imports on a small machine.
        max_connections = 200
        shared_buffers = 256MB
        work_mem = 16MB
        maintenance_work_mem = 128MB
        max_wal_size = 2GB
        checkpoint_timeout = 15min
        random_page_cost = 1.1
        jit = off
        timezone = 'UTC'
        log_timezone = 'UTC'
        log_checkpoints = off

        """;

    public string Home { get; } = Path.Combine(Path.GetFullPath(dataDirectory), "postgres");

    public string Folder => Path.Combine(Home, "cluster");

    public string PidFile => Path.Combine(Folder, "postmaster.pid");

    public string PasswordFile => Path.Combine(Home, "password");

    public bool Exists => Directory.Exists(Folder);

    /// <summary>Keeps other programs out until disposed. The system lets go of it however we end.</summary>
    public FileStream Lock()
    {
        DataDirectory.Create(Home);
        var path = Path.Combine(Home, "lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsHeldByAnother(error))
        {
            throw new DatabaseStartException(
                $"Another monitoring program is using {Path.GetDirectoryName(Home)}: stop it, or choose another --data-dir.", error);
        }
    }

    /// <summary>The major version that made the data; null if there is none yet.</summary>
    public int? ReadMajor()
    {
        if (!Exists)
            return null;
        var file = Path.Combine(Folder, "PG_VERSION");
        return File.Exists(file) && int.TryParse(File.ReadAllText(file), CultureInfo.InvariantCulture, out var major)
            ? major
            : throw new DatabaseStartException($"{Folder} is not a whole database (see its PG_VERSION): restore it, or move it away.");
    }

    public string ReadPassword() => File.Exists(PasswordFile)
        ? File.ReadAllText(PasswordFile).Trim()
        : throw new DatabaseStartException($"The database's password file, {PasswordFile}, is missing: restore it from a backup.");

    public async Task CreateAsync(Binaries binaries, SystemUser user, CancellationToken cancellation)
    {
        var password = RandomNumberGenerator.GetHexString(48, lowercase: true);
        DataDirectory.WriteSecret(PasswordFile, password);

        using var draft = new DraftFolder(Home);
        var made = Path.Combine(draft.Path, "cluster");
        var passwordCopy = Path.Combine(draft.Path, "password");
        DataDirectory.WriteSecret(passwordCopy, password);
        await user.TakeOwnershipAsync(draft.Path, cancellation);

        string[] arguments =
        [
            "--pgdata", made, "--username", Superuser, "--pwfile", passwordCopy, "--auth=scram-sha-256", "--data-checksums",
            "--encoding=UTF8", "--locale=C", .. UnicodeLetterCase(binaries.Major),
        ];
        (await user.RunAsync(binaries.InitDb, arguments, cancellation)).EnsureSuccess($"The database could not be created in {Home}");
        await File.AppendAllTextAsync(Path.Combine(made, "postgresql.conf"), DefaultSettings, cancellation);
        Directory.Move(made, Folder);
    }

    /// <summary>Text sorts by code point, so no system upgrade can spoil an index, yet lower() and ILIKE must know Cyrillic.</summary>
    private static string[] UnicodeLetterCase(int major) => major switch
    {
        >= 17 => ["--locale-provider=builtin", "--builtin-locale=C.UTF-8"],
        _ when OperatingSystem.IsWindows() => ["--lc-ctype=en-US"],
        _ when OperatingSystem.IsMacOS() => ["--lc-ctype=en_US.UTF-8"],
        _ => ["--lc-ctype=C.UTF-8"],
    };

    /// <summary>A sharing violation on Windows; EWOULDBLOCK on Linux and on macOS.</summary>
    private static bool IsHeldByAnother(IOException error) => error.HResult is unchecked((int)0x80070020) or 11 or 35;
}
