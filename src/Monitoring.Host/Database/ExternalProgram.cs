using System.ComponentModel;
using System.Diagnostics;

namespace Monitoring.Host.Database;

/// <summary>How another program's run ended.</summary>
internal sealed record ProgramResult(int ExitCode, string Output, string Errors)
{
    public bool Succeeded => ExitCode == 0;

    /// <summary>The line that best says what went wrong.</summary>
    public string Cause => CauseIn(Errors) ?? CauseIn(Output) ?? $"exit code {ExitCode}";

    public static string? CauseIn(string text)
    {
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return lines.FirstOrDefault(line => line.Contains("FATAL") || line.Contains("PANIC") || line.Contains("error"))
            ?? lines.LastOrDefault();
    }

    /// <param name="failure">What could not be done, as the start of a sentence.</param>
    public void EnsureSuccess(string failure)
    {
        if (!Succeeded)
            throw new DatabaseStartException($"{failure}: {Cause}");
    }
}

/// <summary>Finds and runs other programs.</summary>
internal static class ExternalProgram
{
    public static IEnumerable<string> SearchPath =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);

    public static string PathIn(string folder, string name) => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name);

    /// <summary>A program that cannot be started gives a failed result, like one that ran and failed.</summary>
    public static async Task<ProgramResult> RunAsync(ProcessStartInfo start, CancellationToken cancellation)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        // On Windows this gives it a console of its own, which Ctrl+C in ours does not reach.
        start.CreateNoWindow = true;

        using var process = new Process { StartInfo = start };
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            return new(-1, "", error.Message);
        }

        process.StandardInput.Close();
        var output = ReadAsync(process.StandardOutput);
        var errors = ReadAsync(process.StandardError);
        try
        {
            await process.WaitForExitAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }

        // On Windows the server inherits pg_ctl's pipes, so they stay open after pg_ctl has gone.
        var pipeTimeout = OperatingSystem.IsWindows() ? TimeSpan.FromSeconds(1) : TimeSpan.FromSeconds(30);
        await Task.WhenAny(Task.WhenAll(output, errors), Task.Delay(pipeTimeout, cancellation));
        return new(process.ExitCode, output.IsCompleted ? await output : "", errors.IsCompleted ? await errors : "");
    }

    private static Task<string> ReadAsync(StreamReader pipe) => pipe.ReadToEndAsync(CancellationToken.None);
}
