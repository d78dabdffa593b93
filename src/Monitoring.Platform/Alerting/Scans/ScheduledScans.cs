using System.Collections.Concurrent;
using Marten;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// Runs this node's scheduled scans, so that no tenant waits for another. Each database has its own <see cref="ScanSlots"/>, and a
/// tenant that is waiting for its scores holds none of them.
/// </summary>
public sealed partial class ScheduledScans(
    IDocumentStore store, Scanner scanner, Notifier notifier, ProjectionProgress progress, TimeProvider clock, ILogger<ScheduledScans> log)
    : IHostedService, IDisposable
{
    private static readonly string SelectHasUnscoredEvents = $"""
        select exists (select from ({ProjectionProgress.Behind}) behind where tenant_id = $1) or exists (
            select from ({EventStoreSetup.EventsAfter(DueRows.DispatchedSql)}) undispatched
            where tenant_id = $1 and {DueRows.IsScored})
        """;

    /// <summary>How long a tenant's digests wait for its scores. After that, only its rules do.</summary>
    private static readonly TimeSpan DigestWait = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, ScanSlots> slotsByDatabase = store.DatabaseIds().ToDictionary(id => id, _ => new ScanSlots(clock));

    /// <summary>By tenant, the scans that have been started and have not ended.</summary>
    private readonly ConcurrentDictionary<string, TaskCompletionSource> unfinished = [];

    private readonly CancellationTokenSource stopping = new();

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        var scans = Task.WhenAll(unfinished.Values.Select(scan => scan.Task));
        await scans.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose()
    {
        stopping.Dispose();
        foreach (var slots in slotsByDatabase.Values)
            slots.Dispose();
    }

    /// <summary>Scans each of the tenants, except those whose last scan has not ended.</summary>
    internal Task ScanAsync(IEnumerable<string> tenants) =>
        Task.WhenAll(tenants.Select(tenant => ScanUnlessStartedAsync(tenant, slotsByDatabase[DatabaseOf(tenant)], stopping.Token)));

    private string DatabaseOf(string tenant)
    {
        var tenancy = store.Options.Tenancy;
        var database = tenancy.GetTenant(tenant).Database;
        return slotsByDatabase.Keys.First(id => ReferenceEquals(tenancy.GetTenant(id).Database, database));
    }

    private async Task ScanUnlessStartedAsync(string tenant, ScanSlots slots, CancellationToken cancellation)
    {
        var scan = new TaskCompletionSource();
        if (!unfinished.TryAdd(tenant, scan))
            return;

        try
        {
            await WaitForOwnScoresAsync(tenant, slots, cancellation);
            await slots.RunAsync(cutOff => ScanTenantAsync(tenant, cutOff), cancellation);
        }
        catch (Exception error)
        {
            if (!cancellation.IsCancellationRequested)
                LogFault(error, tenant);
        }
        finally
        {
            unfinished.TryRemove(tenant, out _);
            scan.SetResult();
        }
    }

    /// <summary>A tenant that is set aside cannot be scanned, but its subscribers still get what earlier scans found.</summary>
    private async Task ScanTenantAsync(string tenant, CancellationToken cancellation)
    {
        try
        {
            await scanner.ScanUnlessBusyAsync(tenant, cancellation);
        }
        catch (TenantSetAsideException)
        {
            await SendDueDigestsAsync(tenant, cancellation);
            throw;
        }
    }

    /// <summary>
    /// Rules must not be evaluated on old scores, where a statement that was filed in time would look overdue. Digests hold what
    /// earlier scans found, so they are sent meanwhile.
    /// </summary>
    private async Task WaitForOwnScoresAsync(string tenant, ScanSlots slots, CancellationToken cancellation)
    {
        var isBehind = false;
        await slots.RunAsync(async cutOff => isBehind = await HasUnscoredEventsAsync(tenant, cutOff), cancellation);
        if (!isBehind)
            return;

        var scoring = progress.WaitAsync(tenant, cancellation);
        await scoring.WaitAtMostAsync(DigestWait, clock, cancellation);
        if (!scoring.IsCompletedSuccessfully)
            await slots.RunAsync(cutOff => SendDueDigestsAsync(tenant, cutOff), cancellation);
        await scoring;
    }

    private async Task<bool> HasUnscoredEventsAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return await session.ValueAsync<bool>(SelectHasUnscoredEvents, [tenant], cancellation);
    }

    private async Task SendDueDigestsAsync(string tenant, CancellationToken cancellation)
    {
        await using var scanLock = await ScanLock.TryTakeAsync(store, tenant, cancellation);
        if (scanLock is not null)
            await notifier.SendDueDigestsAsync(tenant, snapshot: null, cancellation);
    }

    [LoggerMessage(LogLevel.Error, "The scan of tenant {Tenant} failed. It will be tried again in a minute.")]
    private partial void LogFault(Exception error, string tenant);
}
