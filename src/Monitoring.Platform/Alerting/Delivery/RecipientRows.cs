using System.Data.Common;
using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>A subscription for which a message about an open alert was queued. It is therefore owed the alert's end.</summary>
/// <param name="Heard">Whether such a message has been delivered. Until then, the end is not sent.</param>
/// <param name="EndedAt">When the message about the end was queued.</param>
internal sealed record Recipient(Guid Subscription, Guid Alert, bool Heard = false, DateTimeOffset? EndedAt = null);

/// <summary>
/// The table of who was told of which alert. It outlives the delivery log, and cannot be computed from events. A backup that has
/// subscriptions must have these rows too, or the subscribers would not hear of the end of the alerts that are open.
/// </summary>
internal static class RecipientRows
{
    public const string Table = "monitoring.alert_recipients";

    private const string Columns = "subscription, alert, heard, ended_at";

    /// <summary>A row only ever gains facts, so a scan and a delivery can write it in either order.</summary>
    private const string Merge =
        """
        on conflict (tenant_id, subscription, alert) do update
        set heard = recipient.heard or excluded.heard, ended_at = coalesce(recipient.ended_at, excluded.ended_at)
        """;

    public static void Declare(StoreOptions store)
    {
        var table = store.AddTable(
            "alert_recipients", ["tenant_id text", "subscription uuid", "alert uuid"], "heard boolean", "ended_at timestamptz");
        table.Indexes.Add(new("alert_recipients_of_alert") { Columns = ["alert"] });
        table.Indexes.Add(new("alert_recipients_ended") { Columns = ["tenant_id", "ended_at"] });
    }

    /// <summary>The rows are written in the order of their keys, so that two writers cannot deadlock.</summary>
    public static void Save(IDocumentSession session, IEnumerable<Recipient> recipients) => session.QueueSqlCommand(
        $"""
        insert into {Table} as recipient (tenant_id, {Columns})
        select ?, subscription, alert, bool_or(heard), max(ended_at) from json_populate_recordset(null::{Table}, ?::json)
        group by subscription, alert order by subscription, alert
        {Merge}
        """,
        session.TenantId, JsonSerializer.Serialize(recipients, PublicJson.Options));

    /// <summary>The tenant's rows whose end has not been queued.</summary>
    /// <param name="subscription">Null for every subscription.</param>
    /// <param name="alerts">Null for every alert.</param>
    public static Task<List<Recipient>> OwedAnEndAsync(
        IQuerySession session, CancellationToken cancellation, Guid? subscription = null, Guid[]? alerts = null) => session.RowsAsync(
        $"""
        select {Columns} from {Table} where tenant_id = $1 and ended_at is null
            and ($2::uuid is null or subscription = $2) and ($3::uuid[] is null or alert = any($3))
        """,
        [session.TenantId, subscription, alerts], Read, cancellation);

    /// <summary>Those of the alerts for which the subscription had a message queued, and has had none delivered.</summary>
    public static Task<List<Guid>> UnheardAsync(IQuerySession session, Guid subscription, Guid[] alerts, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select alert from {Table} where tenant_id = $1 and subscription = $2 and alert = any($3) and not heard",
            [session.TenantId, subscription, alerts], row => row.GetGuid(0), cancellation);

    /// <summary>
    /// Adds the rows that follow from the delivery log and the waiting digests. Release 0.1.0 kept no rows, but its log is complete.
    /// </summary>
    public static void FillFromLog(IDocumentSession session, DateTimeOffset now) => session.QueueSqlCommand(
        $"""
        with message as (
            select *, attempts like '%"delivered":true%' as delivered from {OutgoingRows.Table} where tenant_id = ?),
        topic as (
            select subscription, alert, type = '{MessageTypes.Resolved}' as is_end, delivered from message where alert is not null
            union all
            select subscription, (entry ->> 'alert')::uuid, (entry ->> 'resolved')::boolean, delivered
            from message, json_array_elements(payload::json -> 'entries') entry where type = '{MessageTypes.Digest}'
            union all
            select subscription, (entry ->> 'alert')::uuid, (entry ->> 'resolved')::boolean, false
            from monitoring.mt_doc_digest_part, jsonb_array_elements(data -> 'entries') entry where tenant_id = ?)
        insert into {Table} as recipient (tenant_id, {Columns})
        select ?, subscription, alert, bool_or(delivered and not is_end), case when bool_or(is_end) then ? end
        from topic group by subscription, alert having bool_or(not is_end) order by subscription, alert
        {Merge}
        """,
        session.TenantId, session.TenantId, session.TenantId, now);

    public static void Delete(IDocumentSession session, Guid subscription) =>
        session.QueueSqlCommand($"delete from {Table} where tenant_id = ? and subscription = ?", session.TenantId, subscription);

    private static Recipient Read(DbDataReader row) =>
        new(row.GetGuid(0), row.GetGuid(1), row.GetBoolean(2), row.OrNull<DateTimeOffset?>(3));
}
