using Marten;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Decides whether a scan must wait for its tenant's imports, since a half-loaded cohort can raise false alerts. The wait is limited,
/// since a late alert does more harm than that.
/// </summary>
public sealed class ScanWait(IOptions<ImportOptions> options)
{
    private const string Table = "monitoring.scan_waits";

    /// <summary>A tenant has a row only while its scans keep meeting imports. It is not worth a backup.</summary>
    internal static void Declare(StoreOptions store) => store.AddTable("scan_waits", ["tenant_id text"], "since timestamptz");

    /// <summary>The limit runs from the first import that a scan met, so imports that follow one another cannot extend it.</summary>
    /// <param name="snapshot">The session that the scan reads its scores in.</param>
    /// <param name="projected">The last event that those scores reflect. An import counts until its own last event is scored.</param>
    /// <param name="session">A session of the same tenant that can write.</param>
    internal async Task<bool> IsNeededAsync(
        IQuerySession snapshot, long projected, IQuerySession session, DateTimeOffset now, CancellationToken cancellation)
    {
        var unscored = await snapshot.Query<ImportJob>()
            .Where(job => !job.Finished || job.LastSequence > projected)
            .ToListAsync(cancellation);
        var storing = unscored.Where(job => !job.DryRun).ToList();
        if (storing.Count == 0)
        {
            await session.RunAsync($"delete from {Table} where tenant_id = $1", [session.TenantId], cancellation);
            return false;
        }

        var since = await BeginOrContinueAsync(session, storing.Min(job => job.ReceivedAt), cancellation);
        return now - since < TimeSpan.FromMinutes(options.Value.MaxScanWaitMinutes);
    }

    /// <returns>When the wait began.</returns>
    private static Task<DateTimeOffset> BeginOrContinueAsync(IQuerySession session, DateTimeOffset oldest, CancellationToken cancellation)
    {
        const string Upsert = $"""
            insert into {Table} as wait (tenant_id, since) values ($1, $2)
            on conflict (tenant_id) do update set since = least(wait.since, excluded.since) returning since
            """;
        return session.ValueAsync<DateTimeOffset>(Upsert, [session.TenantId, oldest.ToUniversalTime()], cancellation);
    }
}
