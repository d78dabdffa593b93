using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>A <see cref="DigestPart"/> without its entries.</summary>
/// <param name="Entries">Their number.</param>
internal sealed record WaitingPart(Guid Id, Guid Subscription, DateTimeOffset At, int Entries);

internal static class DigestPartRows
{
    /// <summary>The parts of all the tenant's subscriptions, oldest first.</summary>
    public static Task<List<WaitingPart>> WaitingAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(
            """
            select id, (data ->> 'subscription')::uuid, (data ->> 'at')::timestamptz, jsonb_array_length(data -> 'entries')
            from monitoring.mt_doc_digest_part where tenant_id = $1 order by 3, mt_last_modified
            """,
            [session.TenantId],
            row => new WaitingPart(row.GetGuid(0), row.GetGuid(1), row.GetFieldValue<DateTimeOffset>(2), row.GetInt32(3)),
            cancellation);
}
