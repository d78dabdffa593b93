using System.Collections.Concurrent;
using System.Diagnostics;
using Monitoring.Host.Database;

namespace Monitoring.Service.Tests.Support;

/// <summary><c>monitoring serve</c> as a process of its own, on a database of the tests, so that it can be killed.</summary>
public sealed class ServiceProcess : Site, IDisposable
{
    private readonly ConcurrentQueue<string?> log = new();
    private readonly Process process;

    private ServiceProcess(string url, string database, IReadOnlyDictionary<string, string> settings) : base(url, database)
    {
        var program = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "monitoring.exe" : "monitoring");
        var start = new ProcessStartInfo(program, ["serve", "--urls", url]) { RedirectStandardError = true };
        (start.Environment["ConnectionStrings__Monitoring"], start.Environment["Monitoring__OperatorKey"]) = (database, OperatorKey);
        foreach (var (name, value) in settings)
            start.Environment[name] = value;
        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data);
        process.BeginErrorReadLine();
    }

    public string Log => string.Join('\n', log);

    /// <param name="settings">Environment variables.</param>
    public static async Task<ServiceProcess> StartAsync(string database, IReadOnlyDictionary<string, string>? settings = null)
    {
        var service = await LaunchAsync(database, settings ?? new Dictionary<string, string>());
        try
        {
            await Eventually.TrueAsync(
                () => Task.FromResult(service.Log.Contains("Listening on", StringComparison.Ordinal) || service.process.HasExited));
            Assert.False(service.process.HasExited, service.Log);
            return service;
        }
        catch
        {
            service.Dispose();
            throw;
        }
    }

    /// <summary>For settings that must stop the start.</summary>
    public static async Task<(int Code, string Log)> FailToStartAsync(string database, IReadOnlyDictionary<string, string> settings)
    {
        using var service = await LaunchAsync(database, settings);
        await Eventually.TrueAsync(() => Task.FromResult(service.process.HasExited));
        await service.process.WaitForExitAsync();
        return (service.process.ExitCode, service.Log);
    }

    /// <summary>SIGKILL: nothing gets to finish.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        Http.Dispose();
    }

    private static async Task<ServiceProcess> LaunchAsync(string database, IReadOnlyDictionary<string, string> settings)
    {
        var banks = await BankStandIn.SettingsAsync();
        var variables = banks.ToDictionary(setting => setting.Key.Replace(":", "__", StringComparison.Ordinal), setting => setting.Value!);
        foreach (var (name, value) in settings)
            variables[name] = value;
        return new ServiceProcess($"http://127.0.0.1:{Loopback.FreePort()}", database, variables);
    }
}
