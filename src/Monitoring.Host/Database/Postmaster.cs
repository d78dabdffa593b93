using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Monitoring.Host.Database;

/// <summary>The main server process, as a cluster's pid file names it. After a crash the file stays, and its pid may be anyone's.</summary>
internal sealed record Postmaster(int Pid, long StartedAtUnixSeconds)
{
    /// <summary>Whether a live PostgreSQL process, of any cluster, has the pid. Cheap enough to ask often.</summary>
    public bool IsAlive => OperatingSystem.IsLinux() ? IsAliveOnLinux() : StartedWhenTheFileSays();

    /// <summary>Null if there is no file, or a crash cut it short.</summary>
    public static Postmaster? Read(Cluster cluster) =>
        SharedFile.ReadIfThere(cluster.PidFile).Split('\n') is [var first, _, var third, ..]
        && int.TryParse(first, CultureInfo.InvariantCulture, out var pid) && pid > 0
        && long.TryParse(third, CultureInfo.InvariantCulture, out var started)
            ? new(pid, started)
            : null;

    /// <summary>
    /// Linux works out a process's start from the present clock, which may have been set since. So there we go by the working
    /// directory, which only the process's own user is sure to be allowed to see.
    /// </summary>
    public async Task<bool> ServesAsync(Cluster cluster, SystemUser user, CancellationToken cancellation)
    {
        if (!IsAlive || !OperatingSystem.IsLinux())
            return IsAlive;

        var same = await user.RunAsync("/bin/sh", ["-c", "test \"$0\" -ef \"$1\"", $"/proc/{Pid}/cwd", cluster.Folder], cancellation);
        // Only a clear no counts: the pid file of a running server must never be taken for stale.
        if (same.ExitCode != 1)
            same.EnsureSuccess($"Cannot tell whether process {Pid} is this database's server");
        return same.Succeeded;
    }

    /// <summary>A killed server stays a zombie where nothing reaps orphans, as in many containers.</summary>
    private bool IsAliveOnLinux() =>
        SharedFile.ReadIfThere($"/proc/{Pid}/stat").Split(' ') is [_, var name, not ("Z" or "X"), ..] && name.Contains("postgres");

    private bool StartedWhenTheFileSays()
    {
        try
        {
            using var process = Process.GetProcessById(Pid);
            return process.ProcessName == "postgres"
                && Math.Abs(new DateTimeOffset(process.StartTime).ToUnixTimeSeconds() - StartedAtUnixSeconds) <= 30;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return false;
        }
    }
}
