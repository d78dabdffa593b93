using System.Collections.Concurrent;
using System.Net;

namespace Monitoring.Benchmarks.Harness;

/// <summary>
/// A request that is repeated while other work goes on. Each is sent on time, whether or not the last was answered. Waiting for
/// answers would count a long stall as one slow request among many fast ones.
/// </summary>
internal sealed class Probe
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentQueue<double> seconds = [];
    private readonly ConcurrentQueue<Exception> errors = [];

    public static async Task<Probe> DuringAsync(Task work, Func<Task> request)
    {
        var probe = new Probe();
        var sent = new List<Task>();
        using var timer = new PeriodicTimer(Interval);
        do
            sent.Add(probe.SendAsync(request));
        while (await timer.WaitForNextTickAsync() && !work.IsCompleted);
        await Task.WhenAll(sent);
        return probe;
    }

    /// <summary>Prints the times of the requests that succeeded, and then how many did not.</summary>
    public void Print(string name, double? p95AtMost = null)
    {
        var timings = new Timings(seconds);
        Report.Row(name, $"{timings}", Target.AtMost(timings.P95, p95AtMost, "ms at p95"));

        var unavailable = errors.Count(IsUnavailable);
        Report.Row($"{name}, answered 503", $"{unavailable} of {seconds.Count + errors.Count}", new("none", unavailable == 0));

        var others = errors.Where(error => !IsUnavailable(error)).ToList();
        if (others.Count > 0)
            Report.Failure(name, $"{others.Count} had other errors. The first: {others[0].Message}");
    }

    private static bool IsUnavailable(Exception error) => error is HttpRequestException { StatusCode: HttpStatusCode.ServiceUnavailable };

    private async Task SendAsync(Func<Task> request)
    {
        try
        {
            seconds.Enqueue(await Timings.SecondsAsync(request));
        }
        catch (Exception error)
        {
            errors.Enqueue(error);
        }
    }
}
