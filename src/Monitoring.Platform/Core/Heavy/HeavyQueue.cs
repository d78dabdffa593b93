using System.Diagnostics.CodeAnalysis;
using System.Diagnostics.Metrics;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;

namespace Monitoring.Platform.Core.Heavy;

/// <summary>
/// The node's queue for requests that read a whole tenant. Long ones and quick ones wait in lanes of their own, so that a small tenant
/// never waits for a country. A request must join before it opens a snapshot, or those that wait would use up the connections.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "It is a queue, though not a collection.")]
public sealed class HeavyQueue
{
    private readonly HeavyOptions options;
    private readonly ITenantSize sizes;
    private readonly TimeProvider clock;
    private readonly HeavyLane longLane;
    private readonly HeavyLane quickLane;

    internal HeavyQueue(HeavyOptions options, ITenantSize sizes, TimeProvider clock, IMeterFactory meters)
    {
        this.options = options;
        this.sizes = sizes;
        this.clock = clock;
        longLane = new HeavyLane(options.LongAtOnce, options.MaxWaiting);
        quickLane = new HeavyLane(options.QuickAtOnce, options.MaxWaiting);

        var meter = meters.Create(PlatformTelemetry.Name);
        meter.CreateObservableGauge(
            "monitoring.heavy.waiting", () => List().Count(entry => entry.Place is not null), "{request}", "Heavy requests that wait.");
        meter.CreateObservableGauge(
            "monitoring.heavy.running", () => List().Count(entry => entry.Place is null), "{request}", "Heavy requests that run.");
    }

    /// <summary>Takes a place, and does not wait for its turn.</summary>
    /// <exception cref="FailureException">Too many wait already.</exception>
    public async Task<HeavyWork> JoinAsync(HeavyKind kind, Effort effort, Requires<Can.Read> access, CancellationToken cancellation) =>
        await JoinAsync(kind, effort, access.Check(), mayBeRefused: true, cancellation);

    /// <summary>For a stored job, which was accepted earlier and so is never refused.</summary>
    internal Task<HeavyWork> JoinAsJobAsync(HeavyKind kind, Effort effort, string tenant, Author by, CancellationToken cancellation) =>
        JoinAsync(kind, effort, new Caller(tenant, by, Role.Admin), mayBeRefused: false, cancellation);

    /// <inheritdoc cref="HeavyLane.List"/>
    internal IEnumerable<(HeavyWork Work, int? Place)> List() => longLane.List().Concat(quickLane.List());

    /// <summary>Roughly, the time that it takes for a statement, as a share of the time that a backtest takes.</summary>
    private static double WeightOf(Effort effort) => effort switch
    {
        Effort.Scores => 0.05,
        Effort.Rows => 0.25,
        Effort.Fitting => 10,
        _ => 1,
    };

    private async Task<HeavyWork> JoinAsync(HeavyKind kind, Effort effort, Caller caller, bool mayBeRefused, CancellationToken cancellation)
    {
        var isLong = effort != Effort.Narrow
            && WeightOf(effort) * await sizes.StatementsAsync(caller.Tenant, cancellation) >= options.LongFrom;

        // The long requests together leave one core to everything else.
        var threads = isLong ? Math.Max(1, (Environment.ProcessorCount - 1) / options.LongAtOnce) : Environment.ProcessorCount;
        var lane = isLong ? longLane : quickLane;
        var work = new HeavyWork(kind, caller, lane, threads, clock);
        lane.Add(work, mayBeRefused);
        return work;
    }
}
