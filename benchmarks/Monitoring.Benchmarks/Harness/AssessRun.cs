using System.Diagnostics;

namespace Monitoring.Benchmarks.Harness;

/// <summary>One run of <c>monitoring assess</c>, as its own process.</summary>
/// <param name="Rows">How many assessments it wrote.</param>
internal sealed record AssessRun(double Seconds, double PeakMegabytes, long Rows)
{
    private const int RefusedSomeInput = 3;

    public double MicrosecondsForRow => Seconds * 1e6 / Rows;

    public static async Task<AssessRun> OfAsync(string program, params string[] files)
    {
        var start = new ProcessStartInfo(program, ["assess", .. files, "--format", "csv"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var rows = Lines.CountRowsAsync(process.StandardOutput.BaseStream);
        var problems = process.StandardError.ReadToEndAsync();

        // A process that has ended no longer tells its peak, so it is asked while it runs.
        var peak = 0L;
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(10)))
            peak = Math.Max(peak, PeakOf(process));
        var seconds = watch.Elapsed.TotalSeconds;

        if (process.ExitCode is not (0 or RefusedSomeInput))
        {
            var lastProblem = (await problems).TrimEnd().Split('\n')[^1];
            throw new InvalidOperationException($"assess exited with {process.ExitCode}: {lastProblem}");
        }

        await problems;
        return new(seconds, peak / 1e6, await rows);
    }

    public override string ToString() => $"{Rows:N0} rows in {Seconds:N2} s, which is {MicrosecondsForRow:N1} µs a row";

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException) when (process.HasExited)
        {
            return 0;
        }
    }
}
