using System.Diagnostics;
using System.Globalization;
using Monitoring.Host.Database;
using Npgsql;

namespace Monitoring.Benchmarks.Harness;

/// <summary><c>monitoring serve</c> as its own process. Unless its settings name a database, it has a new embedded one.</summary>
internal sealed class Server : IAsyncDisposable
{
    /// <summary>It is the same for every server, because the nodes of one installation must share it.</summary>
    private static readonly string OperatorKey = Guid.NewGuid().ToString();

    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(3);

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"monitoring-benchmark-{Guid.NewGuid():N}");
    private readonly HttpClient http;
    private readonly Process process;

    private Server(string program, Dictionary<string, string> settings)
    {
        http = new() { BaseAddress = new($"http://127.0.0.1:{Loopback.FreePort()}"), Timeout = TimeSpan.FromHours(3) };
        var start = new ProcessStartInfo(program, ["serve", "--urls", $"{http.BaseAddress}", "--data-dir", folder]);
        start.Environment.Remove("ConnectionStrings__Monitoring");
        start.Environment["Monitoring__OperatorKey"] = OperatorKey;

        // Scans are measured on their own, and one key stands for many clients.
        start.Environment["Monitoring__Scans__Scheduled"] = "false";
        start.Environment["Monitoring__RateLimit__PerSecond"] = "0";
        foreach (var (name, value) in settings)
            start.Environment[name] = value;

        process = Process.Start(start)!;
    }

    public Client Operator => new(http, OperatorKey);

    public int ProcessId => process.Id;

    /// <summary>The peak of the program's memory since <see cref="ResetPeak"/>. PostgreSQL's is not counted.</summary>
    public double PeakMegabytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
    }

    public double ProcessorSeconds
    {
        get
        {
            process.Refresh();
            return process.TotalProcessorTime.TotalSeconds;
        }
    }

    public static async Task<Server> StartAsync(string program, Dictionary<string, string>? settings = null)
    {
        var server = new Server(program, settings ?? []);
        try
        {
            await server.WaitUntilReadyAsync();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Lowers the peak to the memory now in use. Only Linux can; elsewhere the peak stays that of the whole run.</summary>
    public void ResetPeak()
    {
        if (OperatingSystem.IsLinux())
            File.WriteAllText($"/proc/{process.Id}/clear_refs", "5");
    }

    public async Task<Client> NewTenantAsync(string id)
    {
        var tenant = await Operator.PostAsync("/tenants", new { id, name = id, currency = "UAH" });
        return new(http, (string)tenant["api_key"]!);
    }

    /// <summary>The connection string of a database on this server's embedded PostgreSQL.</summary>
    public string ConnectionStringOf(string database)
    {
        const int PortLine = 3;
        var postmaster = File.ReadAllLines(Path.Combine(folder, "postgres", "cluster", "postmaster.pid"));
        var address = new NpgsqlConnectionStringBuilder
        {
            Host = "127.0.0.1",
            Port = int.Parse(postmaster[PortLine], CultureInfo.InvariantCulture),
            Database = database,
            Username = "monitoring",
            Password = File.ReadAllText(Path.Combine(folder, "postgres", "password")).Trim(),
            SslMode = SslMode.Disable,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        return address.ConnectionString;
    }

    /// <summary>Runs a statement on the embedded PostgreSQL, and gives the first value of its result.</summary>
    public async Task<object?> QueryAsync(string sql, string database = "monitoring")
    {
        await using var source = NpgsqlDataSource.Create(ConnectionStringOf(database));
        await using var command = source.CreateCommand(sql);
        return await command.ExecuteScalarAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (!process.HasExited)
        {
            // SIGTERM, so that it stops its database too.
            using var signal = Process.Start("kill", process.Id.ToString(CultureInfo.InvariantCulture));
            await process.WaitForExitAsync();
        }

        process.Dispose();
        http.Dispose();
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
    }

    private async Task WaitUntilReadyAsync()
    {
        var waiting = Stopwatch.StartNew();
        while (!await IsReadyAsync())
        {
            if (process.HasExited || waiting.Elapsed > StartTimeout)
                throw new InvalidOperationException("The server did not start.");
            await Task.Delay(200);
        }
    }

    private async Task<bool> IsReadyAsync()
    {
        try
        {
            using var response = await http.GetAsync("/health/ready");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
