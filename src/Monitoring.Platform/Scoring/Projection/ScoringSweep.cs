using Marten;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Looks each second, on every node, for scoring that nobody is doing: after a start, a failure, or the death of another node. It also
/// retires the editions that nobody needs any more.
/// </summary>
internal sealed partial class ScoringSweep(
    IDocumentStore store, ScoringWorkers workers, ScoringAgents agents, ProjectionProgress progress, PlatformSettings settings,
    ILogger<ScoringSweep> log) : BackgroundService
{
    private const int SweepsBetweenRetirements = 60;

    /// <summary>A node of release 0.1.0 erases a tenant without knowing of its editions.</summary>
    private const string RetireOrphans = $"""
        update {EditionRows.Table} set state = '{EditionRows.Retired}'
        where state <> '{EditionRows.Retired}' and tenant not in (select tenant_id from {DueRows.Table})
        """;

    /// <summary>Each tenant with work, and whether that has lain still for long enough to think that no node is at it.</summary>
    private static readonly string SelectWithWork = $"""
        select tenant_id, greatest(max(since), (select max(worked_at) from {EditionRows.Table} where tenant = work.tenant_id))
            < now() - interval '2 seconds'
        from (
            select tenant_id, since from ({ProjectionProgress.Behind}) behind
            union all
            select tenant, '-infinity' from {EditionRows.Table} where state = '{EditionRows.Retired}' or ({EditionRows.IsBeingBuilt})) work
        group by tenant_id
        """;

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(store.DatabaseIds().Select(database => SweepEachSecondAsync(database, stoppingToken)));

    private async Task SweepEachSecondAsync(string database, CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        var state = new SweepState();
        do
        {
            try
            {
                await using var session = store.QuerySession(database);
                await SweepAsync(session, state, cancellation);
                state.HasFailed = false;
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                // The health check reports an outage, and the next sweep tries again.
                if (!error.IsOutage() && !state.HasFailed)
                    LogFailure(error);
                state.HasFailed = true;
            }
        }
        while (await timer.WaitForNextTickAsync(cancellation));
    }

    private async Task SweepAsync(IQuerySession session, SweepState state, CancellationToken cancellation)
    {
        if (state.Count++ % SweepsBetweenRetirements == 0)
        {
            await Layouts.RetireEarlierAsync(session, settings.SingleNode ? TimeSpan.Zero : Layouts.LongestUpgrade, cancellation);
            await session.RunAsync(RetireOrphans, [], cancellation);
        }

        var withWork = await session.RowsAsync(
            SelectWithWork, [], row => (Tenant: row.GetString(0), IsNeglected: row.GetBoolean(1)), cancellation);
        foreach (var (tenant, isNeglected) in withWork)
        {
            // Another node may be at the work, unless it is this one's, or this one has failed at it.
            if (!isNeglected && !agents.IsHere(session.TenantId) && !progress.HasFailed(tenant))
                continue;
            workers.Wake(session.Database, tenant, Lane.Updating, insists: false);
            workers.Wake(session.Database, tenant, Lane.Building, insists: false);
        }

        // Another node has done what this one failed at.
        foreach (var tenant in state.TenantsWithWork.Except(withWork.Select(work => work.Tenant)))
            progress.ClearFailures(tenant);
        state.TenantsWithWork = withWork.ConvertAll(work => work.Tenant);
    }

    [LoggerMessage(LogLevel.Error, "Looking for unfinished scoring failed. It is tried again every second.")]
    private partial void LogFailure(Exception error);

    /// <summary>What one database's sweep remembers of the one before.</summary>
    private sealed class SweepState
    {
        public long Count { get; set; }

        public bool HasFailed { get; set; }

        public List<string> TenantsWithWork { get; set; } = [];
    }
}
