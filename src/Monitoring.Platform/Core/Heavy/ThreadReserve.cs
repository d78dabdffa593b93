namespace Monitoring.Platform.Core.Heavy;

/// <summary>
/// Adds threads to the pool for work that keeps its threads for seconds. The pool has one for each core, and adds more only slowly, so
/// other requests would otherwise wait for a thread though the system would give them their share of a core.
/// </summary>
internal sealed class ThreadReserve : IDisposable
{
    private static readonly Lock Gate = new();

    private readonly int threads;

    public ThreadReserve(int threads) => this.threads = TryAdd(threads) ? threads : 0;

    public void Dispose() => TryAdd(-threads);

    /// <returns>False if the runtime's own settings fix the pool's size.</returns>
    private static bool TryAdd(int count)
    {
        lock (Gate)
        {
            ThreadPool.GetMinThreads(out var workers, out var completionPorts);
            return ThreadPool.SetMinThreads(workers + count, completionPorts);
        }
    }
}
