using System.Diagnostics;
using System.Text;

namespace Monitoring.Web.Tests.Manual;

/// <summary>A bash session, which keeps its folder and variables between commands and ends at the first command that fails.</summary>
internal sealed class Terminal : IAsyncDisposable
{
    private const string EndMarker = "--- the commands have finished ---";

    /// <summary>This limit is only there to end a failing test.</summary>
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(3);

    private readonly Process bash;

    public Terminal(string folder)
    {
        var start = new ProcessStartInfo("bash")
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
        };

        // The developer's own settings could point the tutorial at a real database, mail server or proxy.
        foreach (var name in start.Environment.Keys.Where(IsPlatformSetting).ToList())
            start.Environment.Remove(name);
        start.Environment["no_proxy"] = "127.0.0.1";

        bash = Process.Start(start)!;
        bash.StandardInput.WriteLine("set -euo pipefail; exec 2>&1");
    }

    /// <returns>What the commands printed, to standard output and standard error alike.</returns>
    public async Task<string> RunAsync(string commands)
    {
        await bash.StandardInput.WriteLineAsync($"{{\n{commands}\n}} </dev/null\necho\necho '{EndMarker}'");
        var printed = await ReadThroughAsync(EndMarker, commands);
        return printed[..^EndMarker.Length].TrimEnd();
    }

    /// <summary>Starts a server, which is stopped when the terminal closes.</summary>
    /// <returns>What it printed, up to and including <paramref name="lastLine"/>.</returns>
    public async Task<string> StartServerAsync(string command, string lastLine)
    {
        // The shell ends when the server does, so a failed start is seen at once. Closing standard input stops the server.
        await bash.StandardInput.WriteLineAsync(
            $"{command} </dev/null & server=$!; {{ read -r || kill $server; }} <&0 >/dev/null 2>&1 & wait $server; exit");
        return await ReadThroughAsync(lastLine, command);
    }

    public async ValueTask DisposeAsync()
    {
        bash.StandardInput.Close();
        await bash.StandardOutput.ReadToEndAsync().WaitAsync(Timeout);
        await bash.WaitForExitAsync();
        bash.Dispose();
    }

    private static bool IsPlatformSetting(string name)
    {
        string[] prefixes = ["Monitoring_", "ConnectionStrings__", "Logging__", "OTEL_"];
        return prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
    }

    private async Task<string> ReadThroughAsync(string lastLine, string commands)
    {
        var printed = new StringBuilder();
        using var timeout = new CancellationTokenSource(Timeout);
        try
        {
            while (await bash.StandardOutput.ReadLineAsync(timeout.Token) is { } line)
            {
                printed.Append(line);
                if (line == lastLine)
                    return printed.ToString();
                printed.Append('\n');
            }
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException($"These commands did not print '{lastLine}':\n{commands}\n\nThey printed:\n{printed}");
        }

        throw new InvalidOperationException($"One of these commands failed:\n{commands}\n\nThey printed:\n{printed}");
    }
}
