using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Web.Controls;

/// <summary>A page's request in the queue of heavy requests. It is run once, and <see cref="WorkProgress"/> shows how it stands.</summary>
public sealed class PageWork(HeavyQueue queue, HeavyKind kind, Effort effort) : IDisposable
{
    private readonly CancellationTokenSource cancellation = new();
    private volatile HeavyWork? work;

    /// <summary>Null until it has joined the queue.</summary>
    public HeavyRequest? Status() => work?.View;

    /// <summary>Waits for its turn, and runs the query off the page's thread.</summary>
    public async Task<Answer<T>> RunAsync<T>(Caller caller, Func<CancellationToken, Task<Answer<T>>> query)
        where T : class
    {
        try
        {
            using var joined = await queue.JoinAsync(kind, effort, caller, cancellation.Token);
            work = joined;
            return await Task.Run(() => joined.RunAsync(query, cancellation.Token));
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return HeavyWork.Abandoned;
        }
    }

    public void Cancel() => cancellation.Cancel();

    public void Dispose() => cancellation.Dispose();
}
