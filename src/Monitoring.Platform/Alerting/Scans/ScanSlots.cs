namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// Limits the scheduled scans that run at once in one database, since each holds connections. A scan that turns out to be slow
/// moves from its quick slot to a slow one, so that the tenants behind it need not wait for it.
/// </summary>
internal sealed class ScanSlots(TimeProvider clock) : IDisposable
{
    private const int SlotsOfEachKind = 2;

    private static readonly TimeSpan QuickTime = TimeSpan.FromSeconds(10);

    /// <summary>A scan that was slow only once must not wait behind those that hang. It gives up until the next round.</summary>
    private static readonly TimeSpan MaxWaitForSlowSlot = TimeSpan.FromMinutes(1);

    private readonly SemaphoreSlim quick = new(SlotsOfEachKind);
    private readonly SemaphoreSlim slow = new(SlotsOfEachKind);

    /// <param name="work">It must be safe to cut off and run again, which happens if it is slow while no slow slot is free.</param>
    public async Task RunAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        using var cutOff = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = await StartInQuickSlotAsync(work, cutOff.Token);
        if (running.IsCompleted)
        {
            await running;
            return;
        }

        if (!await slow.WaitAsync(TimeSpan.Zero, CancellationToken.None))
        {
            await cutOff.CancelAsync();
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!await slow.WaitAsync(MaxWaitForSlowSlot, cancellation))
                throw new TimeoutException("The scan is slow, and other slow scans of its database took up every slot for a minute.");
            running = Task.Run(() => work(cancellation), cancellation);
        }

        try
        {
            await running;
        }
        finally
        {
            slow.Release();
        }
    }

    public void Dispose()
    {
        quick.Dispose();
        slow.Dispose();
    }

    /// <summary>Gives the work back when it has ended or has had its time in the slot, whichever is first.</summary>
    private async Task<Task> StartInQuickSlotAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        await quick.WaitAsync(cancellation);
        var running = Task.Run(() => work(cancellation), cancellation);
        await running.WaitAtMostAsync(QuickTime, clock, CancellationToken.None);
        quick.Release();
        return running;
    }
}
