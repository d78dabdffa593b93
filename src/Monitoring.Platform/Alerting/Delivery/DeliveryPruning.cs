using System.ComponentModel.DataAnnotations;
using Marten;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Delivery;

[SettingsSection("Deliveries")]
public sealed class DeliveryLogOptions
{
    /// <summary>How long a delivery stays in the log after it was made.</summary>
    [Range(1, 36_500, ErrorMessage = "a whole number of days from 1 to 36500")]
    public int KeepDays { get; set; } = 90;
}

/// <summary>Deletes a tenant's old deliveries, and what was kept about the alerts whose end was told as long ago.</summary>
internal static class DeliveryPruning
{
    /// <summary>A scan does this while it holds the tenant's lock, so it leaves the rest of a long log to the next scans.</summary>
    private const int MaxRowsAtOnce = 10_000;

    public static void DeleteOlderThan(IDocumentSession session, DateTimeOffset cutoff)
    {
        // The cancelled messages of a stopped subscription are kept, because turning it on sends them.
        session.QueueSqlCommand(
            $"""
            delete from {OutgoingRows.Table} where tenant_id = ? and id in (
                select id from {OutgoingRows.Table}
                where tenant_id = ? and created_at < ? and status <> 'pending' and not (status = 'cancelled' and subscription in (
                    select id from monitoring.mt_doc_subscription where tenant_id = ? and data ->> 'stopped' is not null))
                limit {MaxRowsAtOnce} for update skip locked)
            """,
            session.TenantId, session.TenantId, cutoff, session.TenantId);

        // A row is needed for as long as the message about the end may still be sent.
        session.QueueSqlCommand(
            $"""
            delete from {RecipientRows.Table} where tenant_id = ? and (subscription, alert) in (
                select subscription, alert from {RecipientRows.Table}
                where tenant_id = ? and ended_at < ? and (heard or subscription not in (
                    select subscription from {OutgoingRows.Table} where tenant_id = ? and status in ('pending', 'cancelled')
                    union select subscription from monitoring.mt_doc_digest_part where tenant_id = ?))
                limit {MaxRowsAtOnce} for update skip locked)
            """,
            session.TenantId, session.TenantId, cutoff, session.TenantId, session.TenantId);
    }
}
