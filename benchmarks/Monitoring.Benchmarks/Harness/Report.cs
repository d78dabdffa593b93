namespace Monitoring.Benchmarks.Harness;

/// <summary>Prints each measurement as a line, as soon as it is known.</summary>
internal static class Report
{
    /// <summary>Whether some measurement could not be taken. A missed target is no failure.</summary>
    public static bool HasFailed { get; private set; }

    public static void Row(string name, string figure, Target? target = null) =>
        Console.WriteLine(target is null ? $"{name}: {figure}" : $"{name}: {figure} [{target}]");

    public static void Seconds(string name, double seconds, double? atMost = null) =>
        Row(name, $"{seconds:N2} s", Target.AtMost(seconds, atMost, "s"));

    public static void Memory(string phase, double megabytes, double? atMost = null) =>
        Row($"{phase}, peak memory", $"{megabytes:N0} MB", Target.AtMost(megabytes, atMost, "MB"));

    public static void Median(string name, Timings timings, double atMostMilliseconds) =>
        Row(name, $"{timings}", Target.AtMost(timings.Median, atMostMilliseconds, "ms at the median"));

    public static void P95(string name, Timings timings, double atMostMilliseconds) =>
        Row(name, $"{timings}", Target.AtMost(timings.P95, atMostMilliseconds, "ms at p95"));

    public static void Failure(string name, string reason)
    {
        HasFailed = true;
        Row(name, $"FAILED: {reason}");
    }

    /// <summary>Prints why a measurement failed instead of throwing, so that a long run does not lose those that follow.</summary>
    public static async Task TryAsync(string name, Func<Task> measure)
    {
        try
        {
            await measure();
        }
        catch (Exception error)
        {
            Failure(name, error.InnerException is { } cause ? $"{error.Message} {cause.Message}" : error.Message);
        }
    }
}
