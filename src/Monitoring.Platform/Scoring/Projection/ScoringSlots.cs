using System.Diagnostics.CodeAnalysis;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>Lets a fixed number of steps run at once. A tenant queues again for each step, so tenants take turns.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose of.")]
internal sealed class ScoringSlots(int count)
{
    private readonly SemaphoreSlim free = new(count);
    private int waiting;

    /// <summary>Whether some step is waiting for a slot.</summary>
    public bool IsWanted => Volatile.Read(ref waiting) > 0;

    public async Task<T> RunAsync<T>(Func<Task<T>> step, CancellationToken cancellation)
    {
        Interlocked.Increment(ref waiting);
        try
        {
            await free.WaitAsync(cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }

        try
        {
            return await step();
        }
        finally
        {
            free.Release();
        }
    }
}
