using Monitoring.Host.Database;
using Monitoring.Service.Tests.Support;
using Npgsql;

namespace Monitoring.Service.Tests.Host.Database;

public sealed class EmbeddedPostgresTests(TestPostgres shared) : DatabaseTest
{
    [Fact]
    public async Task It_is_durable_private_and_knows_Ukrainian()
    {
        await using var postgres = await StartAsync();

        const string Settings = "select string_agg(name || '=' || setting, ' ' order by name) from pg_settings where name in "
            + "('fsync', 'synchronous_commit', 'listen_addresses', 'jit', 'max_connections', 'server_encoding')";
        Assert.Equal(
            "fsync=on jit=off listen_addresses=127.0.0.1 max_connections=200 server_encoding=UTF8 synchronous_commit=on",
            await AskAsync(postgres.ConnectionString, Settings));
        Assert.Equal("monitoring", await AskAsync(postgres.ConnectionString, "select current_database()"));
        Assert.Equal("off", await AskAsync(postgres.ConnectionString, "show is_superuser"));
        Assert.Equal("їжак", await AskAsync(postgres.ConnectionString, "select lower('ЇЖАК')"));
        Assert.Equal("", SharedFile.ReadIfThere(Cluster.PidFile).Split('\n')[4].Trim()); // The folder of its Unix socket.

        var guess = new NpgsqlConnectionStringBuilder(postgres.ConnectionString) { Password = "guess" };
        var refusal = await Assert.ThrowsAsync<PostgresException>(() => AskAsync(guess.ConnectionString, "select 1"));
        Assert.Equal(PostgresErrorCodes.InvalidPassword, refusal.SqlState);

        Assert.Contains("Another monitoring program is using", await RefusalAsync());
        Assert.Equal("1", await AskAsync(postgres.ConnectionString, "select 1"));

        if (OperatingSystem.IsLinux())
        {
            // It leads a session of its own, so the terminal's signals miss it.
            var stat = File.ReadAllText($"/proc/{Postmaster.Read(Cluster)!.Pid}/stat").Split(' ');
            Assert.Equal(stat[0], stat[5]);
        }
    }

    [Fact]
    public async Task It_stops_when_disposed_and_keeps_its_data_even_if_the_folder_moves()
    {
        var before = new Cluster(Scratch["before"]);
        await using (var first = await EmbeddedPostgres.StartAsync(Scratch["before"], Progress, Cancellation))
            await AskAsync(first.ConnectionString, "create table kept as select 42 as answer");
        Assert.False(File.Exists(before.PidFile));

        Directory.Move(Scratch["before"], Data);
        await SystemUser.Current.RunAsync("chown", ["-R", Environment.UserName, Data], Cancellation); // As restoring a backup does.
        await using var second = await StartAsync();
        Assert.Equal("42", await AskAsync(second.ConnectionString, "select answer from kept"));
        Assert.DoesNotContain("recovering", Progress.ToString());
    }

    [Fact]
    public async Task Under_root_the_database_user_can_neither_read_nor_replace_our_files()
    {
        Assert.SkipUnless(SystemUser.IsRoot, "Only root runs PostgreSQL as another user.");
        await using var postgres = await StartAsync();
        var key = Path.Combine(Data, "key");
        DataDirectory.WriteSecret(key, "secret");

        var user = await SystemUser.ForAsync(Cluster.Folder, Cancellation);
        async Task<bool> May(string right, string path) => (await user.RunAsync("test", [right, path], Cancellation)).Succeeded;

        Assert.True(await May("-w", Cluster.Folder));
        Assert.False(await May("-r", key));
        Assert.False(await May("-r", Cluster.PasswordFile));
        Assert.False(await May("-w", Data));
        Assert.False(await May("-w", Cluster.Home));
    }

    [Fact]
    public async Task Under_root_a_closed_folder_is_named()
    {
        Assert.SkipUnless(SystemUser.IsRoot, "Only root runs PostgreSQL as another user.");
        await SystemUser.Current.RunAsync("chmod", ["700", Scratch.Path], Cancellation);

        Assert.Contains($"cannot enter {Scratch.Path}:", await RefusalAsync());
    }

    [Fact]
    public async Task A_file_in_place_of_the_data_directory_is_a_clear_error()
    {
        File.WriteAllText(Data, "");

        Assert.Contains($"'{Data}' cannot be used", await RefusalAsync());
    }

    [Fact]
    public async Task A_damaged_cluster_is_reported_and_left_alone()
    {
        DataDirectory.Create(Cluster.Folder);
        var precious = Path.Combine(Cluster.Folder, "precious");
        File.WriteAllText(precious, "");

        Assert.Contains("is not a whole database", await RefusalAsync());
        Assert.True(File.Exists(precious));
    }

    [Fact]
    public async Task A_bad_setting_or_a_lost_password_is_named()
    {
        await (await StartAsync()).DisposeAsync();

        File.AppendAllText(Path.Combine(Cluster.Folder, "postgresql.conf"), "work_mem = plenty\n");
        Assert.Contains("postgresql.conf\" contains errors", await RefusalAsync());

        File.Delete(Cluster.PasswordFile);
        Assert.Contains("password file", await RefusalAsync());
    }

    [Fact]
    public async Task The_fixture_gives_each_test_an_empty_database()
    {
        var databases = await Task.WhenAll(shared.CreateDatabaseAsync(), shared.CreateDatabaseAsync());

        await AskAsync(databases[0], "create table mine ()");
        Assert.Equal("0", await AskAsync(databases[1], "select count(*) from pg_tables where tablename = 'mine'"));
    }
}
