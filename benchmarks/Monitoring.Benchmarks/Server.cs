using System.Diagnostics;
using System.Globalization;
using Monitoring.Host.Database;

namespace Monitoring.Benchmarks;

/// <summary><c>monitoring serve</c> as its own process, on a new embedded database.</summary>
internal sealed class Server : IAsyncDisposable
{
    private readonly string folder = Path.Combine(Path.GetTempPath(), $"monitoring-benchmark-{Guid.NewGuid():N}");
    private readonly string operatorKey = Guid.NewGuid().ToString();
    private readonly HttpClient http;
    private readonly Process process;

    private Server(string program)
    {
        DataDirectory.Create(folder);
        http = new() { BaseAddress = new($"http://127.0.0.1:{Loopback.FreePort()}"), Timeout = TimeSpan.FromMinutes(30) };
        var start = new ProcessStartInfo(program, ["serve", "--urls", $"{http.BaseAddress}", "--data-dir", folder]);
        start.Environment.Remove("ConnectionStrings__Monitoring");
        start.Environment["Monitoring__OperatorKey"] = operatorKey;

        // Scans are measured on their own, and one key stands for many clients.
        start.Environment["Monitoring__Scans__Scheduled"] = "false";
        start.Environment["Monitoring__RateLimit__PerSecond"] = "0";
        process = Process.Start(start)!;
    }

    public Client Operator => new(http, operatorKey);

    /// <summary>Of our process, not PostgreSQL's.</summary>
    public double PeakMegabytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
    }

    public static async Task<Server> StartAsync(string program)
    {
        var server = new Server(program);
        while (!await server.IsReadyAsync())
            await Task.Delay(200);
        return server;
    }

    public async Task<Client> NewTenantAsync(string id) =>
        new(http, (string)(await Operator.SendAsync(HttpMethod.Post, "/tenants", new { id, name = id, currency = "UAH" }))["api_key"]!);

    public async ValueTask DisposeAsync()
    {
        // SIGTERM, so that it stops its database too.
        using var signal = Process.Start("kill", process.Id.ToString(CultureInfo.InvariantCulture));
        await process.WaitForExitAsync();
        process.Dispose();
        http.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private async Task<bool> IsReadyAsync()
    {
        try
        {
            using var response = await http.GetAsync("/health/ready");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException) when (!process.HasExited)
        {
            return false;
        }
    }
}
