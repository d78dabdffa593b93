using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>The scan that a person asks for. <see cref="ScanTenants"/> is the scheduled one.</summary>
public static class ScanNow
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    /// <param name="wait">If an import is under way, scan when it has ended.</param>
    public static async Task<ScanResult> HandleAsync(
        Requires<Can.Analyse> access, Scanner scanner, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        while (true)
        {
            var result = await scanner.ScanWhenFreeAsync(caller.Tenant, cancellation);
            if (result.Status != ScanStatus.Waiting || !wait)
                return result;
            await Task.Delay(PollInterval, cancellation);
        }
    }
}
