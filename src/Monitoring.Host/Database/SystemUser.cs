using System.Diagnostics;

namespace Monitoring.Host.Database;

/// <summary>The user that PostgreSQL runs as. It refuses to run as root, so under root it runs as another user.</summary>
/// <param name="Name">Null for our own user.</param>
internal sealed record SystemUser(string? Name)
{
    private static readonly string[] Unprivileged = ["postgres", "_postgres", "nobody"];
    private static readonly string[] InheritedVariables =
        ["PATH", "LD_LIBRARY_PATH", "SystemRoot", "SystemDrive", "ComSpec", "TEMP", "TMP"];

    public static SystemUser Current { get; } = new(Name: null);

    public static bool IsRoot => !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    /// <summary>Under root, the owner of the cluster if there is one, or else the first unprivileged user that exists.</summary>
    public static async Task<SystemUser> ForAsync(string cluster, CancellationToken cancellation)
    {
        if (!IsRoot)
            return Current;

        string[] askForOwner = OperatingSystem.IsLinux() ? ["-L", "-c", "%U", cluster] : ["-L", "-f", "%Su", cluster];
        var owner = (await Current.RunAsync("stat", askForOwner, cancellation)).Output.Trim();
        foreach (var name in Unprivileged.Prepend(owner).Where(name => name != ""))
        {
            if (await Current.RunAsync("id", ["-u", name], cancellation) is not { Succeeded: true } id || id.Output.Trim() == "0")
                continue;

            var user = new SystemUser(name);
            // A cluster restored from a backup belongs to root, or to a user of another machine.
            if (name != owner && Directory.Exists(cluster))
                await user.TakeOwnershipAsync(cluster, cancellation);
            return user;
        }

        throw new DatabaseStartException(
            "PostgreSQL cannot run as root, and there is no user 'postgres' or 'nobody': add one, or start as an ordinary user.");
    }

    /// <summary>Lets any user run the programs in a folder, whatever our umask, and only us change them.</summary>
    public static async Task OpenToAllAsync(string folder, CancellationToken cancellation)
    {
        if (!OperatingSystem.IsWindows())
            (await Current.RunAsync("chmod", ["-R", "a+rX,go-w", folder], cancellation)).EnsureSuccess("it could not be made readable");
    }

    /// <summary>Runs a program as this user, in English, and without our environment, which may hold secrets or PG* settings.</summary>
    /// <param name="cluster">The cluster that the program works on, if any.</param>
    public Task<ProgramResult> RunAsync(string program, string[] arguments, CancellationToken cancellation, string? cluster = null)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = cluster ?? Path.GetPathRoot(Path.GetTempPath()) };
        if (Name is not null)
            start.UserName = Name;

        start.Environment.Clear();
        start.Environment["LC_ALL"] = "C";
        foreach (var name in InheritedVariables)
        {
            if (Environment.GetEnvironmentVariable(name) is { } value)
                start.Environment[name] = value;
        }

        // The folder goes in the environment, because pg_ctl hands its arguments to a shell.
        if (cluster is not null)
            start.Environment["PGDATA"] = cluster;
        return ExternalProgram.RunAsync(start, cancellation);
    }

    public async Task TakeOwnershipAsync(string folder, CancellationToken cancellation)
    {
        if (Name is null)
            return;
        var result = await Current.RunAsync("chown", ["-R", Name, folder], cancellation);
        result.EnsureSuccess($"Cannot give {folder} to the user '{Name}'");
    }

    public async Task EnsureCanReachAsync(string folder, CancellationToken cancellation)
    {
        if (Name is null)
            return;

        string? closed = null;
        for (var step = folder; step is not null; step = Path.GetDirectoryName(step))
        {
            var entry = await RunAsync("/bin/sh", ["-c", "cd \"$0\"", step], cancellation);
            if (entry.Succeeded)
                break;
            if (entry.ExitCode < 0)
                entry.EnsureSuccess($"Cannot run PostgreSQL as the user '{Name}'");
            closed = step;
        }

        if (closed is not null)
        {
            throw new DatabaseStartException($"PostgreSQL cannot run as root, and the user '{Name}' cannot enter {closed}: "
                + $"choose a --data-dir that it can reach, such as {DataDirectory.Default}, or start as an ordinary user.");
        }
    }
}
