namespace Monitoring.Platform.Alerting.Scans;

internal static class TimedWait
{
    /// <summary>Waits for the work to end, in any way, or for the time to pass. The work goes on, and its error is not thrown.</summary>
    public static async Task WaitAtMostAsync(this Task work, TimeSpan time, TimeProvider clock, CancellationToken cancellation) =>
        await work.WaitAsync(time, clock, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
