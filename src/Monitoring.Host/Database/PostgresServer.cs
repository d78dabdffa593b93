using System.Diagnostics;

namespace Monitoring.Host.Database;

/// <summary>Starts and stops a cluster's server. pg_ctl puts it in a session of its own, out of reach of the terminal's Ctrl+C.</summary>
internal sealed class PostgresServer(Cluster cluster, Binaries binaries, SystemUser user)
{
    private const string LogName = "server.log";

    // These go on the command line, where no configuration file can undo them.
    private const string FixedSettings = "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=on -c cluster_name=monitoring";

    private static readonly TimeSpan RetryTimeout = TimeSpan.FromSeconds(60);

    /// <summary>Chosen at the first start, and kept from then on, since connection strings hold it.</summary>
    public int Port { get; private set; }

    private string Log => Path.Combine(cluster.Folder, LogName);

    /// <summary>First stops a server that a killed program left, which ends that program's sessions and locks too.</summary>
    public async Task<Postmaster> StartAsync(CancellationToken cancellation)
    {
        if (File.Exists(Log) && !await IsRunningAsync(cancellation))
            File.Move(Log, Log + ".1", overwrite: true);

        var began = Stopwatch.GetTimestamp();
        while (true)
        {
            await StopAsync(cancellation);
            // PostgreSQL would trust a zombie or a reused pid. Without the file it still sees, by shared memory, if the data is in use.
            File.Delete(cluster.PidFile);

            var port = Port == 0 ? Loopback.FreePort() : Port;
            var logged = ReadLog().Length;
            string[] arguments = ["start", "--wait", "--timeout=3600", "--silent", "--log", LogName, "-o", $"-p {port} {FixedSettings}"];
            var result = await user.RunAsync(binaries.PgCtl, arguments, cancellation, cluster.Folder);
            if (result.Succeeded && Postmaster.Read(cluster) is { } postmaster)
            {
                Port = port;
                return postmaster;
            }

            var cause = ProgramResult.CauseIn(ReadLog()[logged..]) ?? result.Cause;
            if (!IsTransient(cause) || Stopwatch.GetElapsedTime(began) > RetryTimeout)
                throw new DatabaseStartException($"PostgreSQL did not start (see {Log}): {cause}");
            await Task.Delay(TimeSpan.FromMilliseconds(250), cancellation);
        }
    }

    /// <summary>Does nothing unless this cluster's own server runs: pg_ctl would signal whatever process has the pid.</summary>
    public async Task StopAsync(CancellationToken cancellation)
    {
        // An immediate stop loses nothing either, but the next start must replay the log.
        foreach (var mode in new[] { "fast", "immediate" })
        {
            if (!await IsRunningAsync(cancellation))
                return;
            string[] arguments = ["stop", "--mode", mode, "--wait", "--timeout=40", "--silent"];
            if ((await user.RunAsync(binaries.PgCtl, arguments, cancellation, cluster.Folder)).Succeeded)
                return;
        }

        if (await IsRunningAsync(cancellation))
            throw new DatabaseStartException($"PostgreSQL does not stop: end the process named on the first line of {cluster.PidFile}.");
    }

    /// <summary>A killed server's workers have not gone yet, or someone took the port after we chose it.</summary>
    private static bool IsTransient(string cause) =>
        cause.Contains("still in use") || cause.Contains("already exists") || cause.Contains("could not create any TCP/IP sockets");

    private async Task<bool> IsRunningAsync(CancellationToken cancellation) =>
        Postmaster.Read(cluster) is { } postmaster && await postmaster.ServesAsync(cluster, user, cancellation);

    private string ReadLog() => SharedFile.ReadIfThere(Log);
}
