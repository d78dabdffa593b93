using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>Makes a tenant's stored alerts again from their events.</summary>
internal static class AlertRebuild
{
    public static async Task RunAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        var streams = await alertLock.Session.RowsAsync(
            "select id from monitoring.mt_streams where tenant_id = $1 and starts_with(id, $2)", [tenant, Alert.StreamPrefix],
            row => row.GetString(0), cancellation);
        foreach (var keys in streams.Chunk(1_000))
        {
            var events = await alertLock.Session.Events.QueryAllRawEvents().Where(recorded => recorded.StreamKey!.IsOneOf(keys))
                .ToListAsync(cancellation);
            foreach (var stream in events.OrderBy(recorded => recorded.Version)
                .GroupBy(recorded => recorded.StreamKey!, recorded => (AlertEvent)recorded.Data))
            {
                var raised = Alert.From(Guid.Parse(stream.Key[Alert.StreamPrefix.Length..]), (AlertRaised)stream.First());
                alertLock.Session.Store(stream.Skip(1).Aggregate(raised, (alert, change) => alert.After(change)));
            }

            await alertLock.Session.SaveChangesAsync(cancellation);
        }
    }
}
