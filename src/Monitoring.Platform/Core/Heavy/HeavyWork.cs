using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Core.Heavy;

/// <summary>One request in the <see cref="HeavyQueue"/>. It keeps its place, waiting or running, until it is disposed of.</summary>
public sealed class HeavyWork : IProgress<double>, IDisposable
{
    private static readonly AsyncLocal<HeavyWork?> Ambient = new();

    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource cancellation = new();
    private readonly HeavyLane lane;
    private readonly TimeProvider clock;
    private readonly DateTimeOffset receivedAt;
    private volatile StepProgress? progress;
    private volatile Author? cancelledBy;

    internal HeavyWork(HeavyKind kind, Caller caller, HeavyLane lane, int threads, TimeProvider clock)
    {
        Kind = kind;
        Caller = caller;
        Threads = threads;
        this.lane = lane;
        this.clock = clock;
        receivedAt = clock.GetUtcNow();
    }

    /// <summary>For a page to show when its own reader has given up the work.</summary>
    public static Failure Abandoned { get; } = Failure.Conflict("page-work-cancelled", "You cancelled it.");

    /// <summary>How it stands now.</summary>
    public HeavyRequest View => ViewAt(lane.List().Find(entry => entry.Work == this).Place);

    /// <summary>The work that the calling code is a part of, if any. Code deep in a query reports its progress to this.</summary>
    internal static HeavyWork? Current => Ambient.Value;

    /// <summary>The <see cref="Threads"/> of the current work. Other code may use every core.</summary>
    internal static int UsableThreads => Current?.Threads ?? Environment.ProcessorCount;

    internal Guid Id { get; } = Guid.CreateVersion7();

    internal HeavyKind Kind { get; }

    internal Caller Caller { get; }

    internal string Tenant => Caller.Tenant;

    /// <summary>How many cores it may keep busy, counting the one on which the database answers it.</summary>
    internal int Threads { get; }

    internal bool IsCancelled => cancelledBy is not null;

    private DateTimeOffset? StartedAt { get; set; }

    /// <summary>Waits for its turn, unless that has come already, and then does the work or a part of it.</summary>
    /// <param name="part">It must stop when the token that it is given is cancelled.</param>
    /// <exception cref="FailureException">Someone cancelled it through the queue.</exception>
    public async Task<T> RunAsync<T>(Func<CancellationToken, Task<T>> part, CancellationToken abandoned)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(abandoned, cancellation.Token);
        try
        {
            await started.Task.WaitAsync(either.Token);
            using var reserve = new ThreadReserve(Threads);
            Ambient.Value = this;
            return await part(either.Token);
        }
        catch (Exception) when (cancelledBy is { } author)
        {
            throw new FailureException(Failure.Conflict("heavy-request-cancelled", $"This request was cancelled by {author.Name}."));
        }
    }

    public void Report(double value) => Report(HeavyStep.Computing, value);

    /// <remarks>The token's source is not disposed of. It has no timer, and someone may be cancelling it at this moment.</remarks>
    public void Dispose() => lane.Remove(this);

    /// <param name="share">Of that step, from 0 to 1.</param>
    internal void Report(HeavyStep step, double share) => progress = new StepProgress(step, Math.Clamp(share, 0, 1));

    internal void Start()
    {
        StartedAt = clock.GetUtcNow();
        started.SetResult();
    }

    internal Task CancelAsync(Author by)
    {
        cancelledBy ??= by;
        return cancellation.CancelAsync();
    }

    /// <param name="place">Null if it runs.</param>
    internal HeavyRequest ViewAt(int? place)
    {
        var status = place is null ? HeavyStatus.Running : HeavyStatus.Waiting;
        var reported = progress;
        var share = reported is null ? (double?)null : Math.Round(reported.Share, 3);
        return new HeavyRequest(
            Id, Kind, IsCancelled ? HeavyStatus.Cancelling : status, place, reported?.Step, share, Caller.Author, receivedAt, StartedAt);
    }

    private sealed record StepProgress(HeavyStep Step, double Share);
}
