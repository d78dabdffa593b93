using System.Diagnostics;
using Monitoring.Host.Database;
using Npgsql;

namespace Monitoring.Service.Tests.Host.Database;

public sealed class CrashTests : DatabaseTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_data_is_picked_up_after_the_program_is_killed(bool serverToo)
    {
        await using (var first = await StartAsync())
            await AskAsync(first.ConnectionString, "create table kept as select 42 as answer");
        // What a killed program leaves: a running server, and no lock.
        var sources = await BinarySources.OfThisMachineAsync(Cancellation);
        var server = await EmbeddedPostgres.PrepareAsync(Cluster, sources, Progress, Cancellation);
        var orphan = await server.StartAsync(Cancellation);
        if (serverToo)
            Kill(orphan);

        await using var second = await StartAsync();

        Assert.Equal("42", await AskAsync(second.ConnectionString, "select answer from kept"));
        Assert.Contains("recovering", Progress.ToString());
        Assert.False(orphan.IsAlive);
    }

    [Fact]
    public async Task A_killed_server_comes_back_at_the_same_address_with_all_that_was_committed()
    {
        await using var postgres = await StartAsync();
        await AskAsync(postgres.ConnectionString, "create table kept as select 42 as answer");
        var killed = Postmaster.Read(Cluster)!;

        Kill(killed);

        await WaitUntilAsync(async () =>
        {
            try
            {
                return !killed.IsAlive && await AskAsync(postgres.ConnectionString, "select answer from kept") == "42";
            }
            catch (NpgsqlException)
            {
                return false;
            }
        });
        Assert.Contains("ended unexpectedly", Progress.ToString());
    }

    [Fact]
    public async Task A_stale_pid_file_neither_blocks_the_start_nor_harms_the_process_that_has_the_pid()
    {
        await (await StartAsync()).DisposeAsync();
        await using var neighbour = await EmbeddedPostgres.StartAsync(Scratch["neighbour"], Progress, Cancellation);
        var other = Postmaster.Read(new Cluster(Scratch["neighbour"]))!;

        foreach (var text in new[] { "", "12", $"{Environment.ProcessId}\n{Cluster.Folder}\n1\n", $"{other.Pid}\n{Cluster.Folder}\n1\n" })
        {
            File.WriteAllText(Cluster.PidFile, text);
            await using var postgres = await StartAsync();
            Assert.Equal("1", await AskAsync(postgres.ConnectionString, "select 1"));
        }

        Assert.True(other.IsAlive);
    }

    [Fact]
    public async Task A_zombie_is_not_a_running_server()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads /proc.");
        // A child named postgres, whose parent never waits for it.
        File.Copy("/bin/sh", Scratch["postgres"]);
        var start = new ProcessStartInfo("/bin/sh", ["-c", "\"$0\" -c 'sleep 0.2; :' & echo $!; exec sleep 60", Scratch["postgres"]]);
        start.RedirectStandardOutput = true;
        using var parent = Process.Start(start)!;
        var pid = int.Parse((await parent.StandardOutput.ReadLineAsync(Cancellation))!, System.Globalization.CultureInfo.InvariantCulture);
        await WaitUntilAsync(async () => (await File.ReadAllTextAsync($"/proc/{pid}/stat", Cancellation)).Contains("(postgres) Z"));

        var alive = new Postmaster(pid, 0).IsAlive;

        parent.Kill();
        Assert.False(alive);
    }

    [Fact]
    public async Task A_first_start_that_was_cut_short_is_begun_again()
    {
        var halfMade = Path.Combine(Cluster.Home, "draft-0badf00d", "cluster");
        DataDirectory.Create(halfMade);
        File.WriteAllText(Path.Combine(halfMade, "PG_VERSION"), "15");
        File.WriteAllText(Cluster.PasswordFile, "of the first attempt");

        await using var postgres = await StartAsync();

        Assert.Equal("1", await AskAsync(postgres.ConnectionString, "select 1"));
        Assert.Empty(Directory.GetDirectories(Cluster.Home, "draft-*"));
    }

    private static void Kill(Postmaster postmaster)
    {
        using var process = Process.GetProcessById(postmaster.Pid);
        process.Kill();
    }
}
