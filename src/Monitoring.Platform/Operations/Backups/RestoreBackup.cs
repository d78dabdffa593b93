using Marten;
using Microsoft.AspNetCore.Http.Features;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>
/// Makes a new tenant from a backup, by ordinary appends with the events' own times, so that other tenants go on working.
/// The tenant enters the directory last: until then nobody can use it, and no scan looks at it.
/// </summary>
internal static class RestoreBackup
{
    private const int EventsPerCommit = 1_000;

    /// <param name="id">The new tenant's; by default, the one in the backup.</param>
    public static async Task<Answer<TenantKey>> HandleAsync(
        HttpContext http, Requires<Can.Operate> access, IDocumentStore store, ITenantEraser eraser,
        ProjectionProgress progress, TimeProvider clock, CancellationToken cancellation, string? id = null)
    {
        access.Check();
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
            limit.MaxRequestBodySize = null;
        await using var file = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        await http.Request.Body.CopyToAsync(file, cancellation);

        var backup = new BackupReader(file, store);
        if (backup.Fault() is { } fault)
            return Failure.Invalid("body", fault);
        var tenant = backup.Tenant! with { Id = id ?? backup.Tenant.Id };
        if (!Identifier.IsValid(tenant.Id))
            return Identifier.Invalid;

        await using var turn = await TenantDirectory.LockAsync(store, tenant.Id, cancellation);
        if (await TenantDirectory.FreeIdAsync(store, eraser, tenant.Id, cancellation) is { } taken)
            return taken;
        var mark = await AppendAsync(store, tenant.Id, backup, cancellation);
        await AlertRebuild.RunAsync(store, tenant.Id, cancellation);
        await progress.WaitAsync(tenant.Id, cancellation);

        await using var session = store.LightweightSession(tenant.Id);
        session.Store(mark with { NextDeadline = clock.GetUtcNow() });
        return await TenantDirectory.OpenAsync(store, session, tenant, clock, cancellation);
    }

    private static async Task<ScanCheckpoint> AppendAsync(
        IDocumentStore store, string tenant, BackupReader backup, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        var (mark, streams, previous, pending) = (new ScanCheckpoint(tenant), new HashSet<string>(), "", 0);
        foreach (var (line, recorded) in backup.Entries())
        {
            // A commit numbers its events stream by stream, so one that comes back to a stream would change their order.
            if (recorded is null || pending == EventsPerCommit || (line.Stream != previous && streams.Contains(line.Stream!)))
            {
                await session.SaveChangesAsync(cancellation);
                streams.Clear();
                pending = 0;
            }

            if (recorded is null)
            {
                var last = await session.ValueAsync<long>(
                    "select max(seq_id) from monitoring.mt_events where tenant_id = $1", [tenant], cancellation);
                mark = new(tenant, last, line.Scanned!.Value);
                continue;
            }

            var dated = session.Events.BuildEvent(recorded);
            dated.Timestamp = line.At!.Value;
            session.Events.Append(line.Stream!, dated);
            streams.Add(previous = line.Stream!);
            pending++;
        }

        await session.SaveChangesAsync(cancellation);
        return mark;
    }
}
