using System.Data.Common;
using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Weasel.Postgresql.Tables;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>The table of messages: the queue of those that are pending, and the log of all.</summary>
internal static class OutgoingRows
{
    public const string Table = "monitoring.deliveries";

    private const string Columns =
        "id, subscription, type, alert, enterprise, payload, created_at, status, next_attempt_at, failures, attempts, "
        + "held_by, released_at, requested, unheard";

    private const string TypesInOrder = $"array['{MessageTypes.Raised}', '{MessageTypes.Worsened}', '{MessageTypes.Resolved}']";

    /// <summary>A message waits for the earlier ones about its alert, so that a retry cannot reverse their order.</summary>
    private const string Sendable =
        $"""
        tenant_id = $1 and subscription = $2 and next_attempt_at is not null and held_by is null and not exists (
            select from {Table} earlier
            where earlier.tenant_id = $1 and earlier.subscription = $2 and earlier.alert = message.alert
                and earlier.next_attempt_at is not null
                and (array_position({TypesInOrder}, earlier.type), earlier.created_at)
                    < (array_position({TypesInOrder}, message.type), message.created_at))
        """;

    private const string NowHeardOf =
        $"""
        status = 'cancelled' and unheard is not null and exists (
            select from {RecipientRows.Table} recipient
            where recipient.tenant_id = message.tenant_id and recipient.subscription = message.subscription
                and recipient.alert = any(message.unheard) and recipient.heard)
        """;

    /// <summary>Longer than any attempt. If its node dies meanwhile, the message is tried again after this.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(40);

    public static void Declare(StoreOptions store)
    {
        var table = store.AddTable(
            "deliveries", ["tenant_id text", "id uuid"], "subscription uuid", "type text", "alert uuid", "enterprise text", "payload text",
            "created_at timestamptz", "status text", "next_attempt_at timestamptz", "failures integer", "attempts text",
            "held_by uuid", "released_at timestamptz", "requested boolean", "unheard uuid[]");
        table.Indexes.Add(new IndexDefinition("deliveries_due") { Columns = ["next_attempt_at"] });
        table.Indexes.Add(new IndexDefinition("deliveries_of_subscription") { Columns = ["subscription", "next_attempt_at"] });
        table.Indexes.Add(new IndexDefinition("deliveries_of_alert") { Columns = ["alert"] });
        table.Indexes.Add(new IndexDefinition("deliveries_by_age") { Columns = ["tenant_id", "created_at"] });
        table.Indexes.Add(new IndexDefinition("deliveries_by_status") { Columns = ["tenant_id", "status"] });
    }

    public static void Save(IDocumentSession session, params IEnumerable<OutgoingMessage> messages) => session.QueueSqlCommand(
        $"""
        insert into {Table} (tenant_id, {Columns}) select ?, {Columns} from json_populate_recordset(null::{Table}, ?::json)
        on conflict (tenant_id, id) do update set status = excluded.status, next_attempt_at = excluded.next_attempt_at,
            failures = excluded.failures, attempts = excluded.attempts, payload = excluded.payload,
            held_by = excluded.held_by, unheard = excluded.unheard
        """,
        session.TenantId, JsonSerializer.Serialize(messages, PublicJson.Options));

    /// <summary>Takes the subscription's next message that is due, so that no other node sends it too.</summary>
    public static async Task<OutgoingMessage?> ClaimAsync(
        IDocumentSession session, Guid subscription, DateTimeOffset now, CancellationToken cancellation) =>
        (await session.RowsAsync(
            $"""
            update {Table} set next_attempt_at = $4 where tenant_id = $1 and id = (
                select id from {Table} message where {Sendable} and next_attempt_at <= $3
                order by next_attempt_at limit 1 for update skip locked)
            returning {Columns}
            """,
            [session.TenantId, subscription, now, now + Lease], Read, cancellation)).FirstOrDefault();

    public static Task<DateTimeOffset?> NextDueAsync(IQuerySession session, Guid subscription, CancellationToken cancellation) =>
        session.ValueAsync<DateTimeOffset?>(
            $"select next_attempt_at from {Table} message where {Sendable} order by next_attempt_at limit 1",
            [session.TenantId, subscription], cancellation);

    /// <summary>In every tenant.</summary>
    public static Task<List<Deliver>> DueAsync(IQuerySession session, DateTimeOffset now, CancellationToken cancellation) =>
        session.RowsAsync(
        $"select distinct tenant_id, subscription from {Table} where next_attempt_at <= $1 and held_by is null", [now],
        row => new Deliver(row.GetString(0), row.GetGuid(1)), cancellation);

    public static void Postpone(IDocumentSession session, Guid subscription, DateTimeOffset until) => session.QueueSqlCommand(
        $"update {Table} set next_attempt_at = ? where tenant_id = ? and subscription = ? and next_attempt_at < ?",
        until, session.TenantId, subscription, until);

    public static void CancelPending(IDocumentSession session, Guid subscription) => session.QueueSqlCommand(
        $"update {Table} set status = ?, next_attempt_at = null where tenant_id = ? and subscription = ? and next_attempt_at is not null",
        DeliveryStatus.Cancelled.Word(), session.TenantId, subscription);

    public static void ResumeCancelled(IDocumentSession session, Guid subscription) => session.QueueSqlCommand(
        $"""
        update {Table} set status = 'pending', next_attempt_at = created_at, held_by = null
        where tenant_id = ? and subscription = ? and status = 'cancelled'
        """,
        session.TenantId, subscription);

    /// <param name="id">One message; or null for all that failed or were cancelled.</param>
    public static Task<List<OutgoingMessage>> RequeueAsync(
        IDocumentSession session, Guid subscription, Guid? id, DateTimeOffset now, CancellationToken cancellation) => session.RowsAsync(
        $"""
        update {Table} set status = 'pending', next_attempt_at = $4, failures = 0, held_by = null, requested = true
        where tenant_id = $1 and subscription = $2 and (id = $3::uuid or ($3 is null and status in ('failed', 'cancelled')))
        returning {Columns}
        """,
        [session.TenantId, subscription, id, now], Read, cancellation);

    /// <summary>The subscriptions with a message that <see cref="Release"/> would make due.</summary>
    public static Task<List<Guid>> FindReleasableAsync(IQuerySession session, Guid[] mutesInForce, CancellationToken cancellation) =>
        session.RowsAsync(
            $"""
            select distinct subscription from {Table} message
            where tenant_id = $1 and (status = 'pending' and held_by is not null and held_by <> all($2) or {NowHeardOf})
            """,
            [session.TenantId, mutesInForce], row => row.GetGuid(0), cancellation);

    /// <summary>Makes due the messages whose mute has ended, and the ends of alerts that their subscriber has now heard of.</summary>
    public static void Release(IDocumentSession session, Guid subscription, Guid[] mutesInForce, DateTimeOffset now)
    {
        session.QueueSqlCommand(
            $"""
            update {Table} set held_by = null, released_at = ?, next_attempt_at = created_at
            where tenant_id = ? and subscription = ? and status = 'pending' and held_by is not null and held_by <> all(?)
            """,
            now, session.TenantId, subscription, mutesInForce);
        session.QueueSqlCommand(
            $"""
            update {Table} message set status = 'pending', next_attempt_at = created_at, unheard = null
            where tenant_id = ? and subscription = ? and {NowHeardOf}
            """,
            session.TenantId, subscription);
    }

    public static void Delete(IDocumentSession session, Guid subscription) =>
        session.QueueSqlCommand($"delete from {Table} where tenant_id = ? and subscription = ?", session.TenantId, subscription);

    /// <summary>Newest first.</summary>
    public static Task<List<OutgoingMessage>> FindAsync(
        IQuerySession session, Guid subscription, CancellationToken cancellation, Guid? id = null, DeliveryStatus? status = null,
        Guid? before = null, int limit = 1) => session.RowsAsync(
        $"""
        select {Columns} from {Table} where tenant_id = $1 and subscription = $2
            and ($3::uuid is null or id = $3) and ($4::text is null or status = $4) and ($5::uuid is null or id < $5)
        order by id desc limit $6
        """,
        [session.TenantId, subscription, id, status?.Word(), before, limit], Read, cancellation);

    private static OutgoingMessage Read(DbDataReader row) => new(
        row.GetGuid(0), row.GetGuid(1), row.GetString(2), row.OrNull<Guid?>(3), row.OrNull<string>(4), row.GetString(5),
        row.GetFieldValue<DateTimeOffset>(6))
    {
        Status = Enum.Parse<DeliveryStatus>(row.GetString(7), ignoreCase: true),
        NextAttemptAt = row.OrNull<DateTimeOffset?>(8),
        Failures = row.GetInt32(9),
        Attempts = JsonSerializer.Deserialize<StoredAttempt[]>(row.GetString(10), PublicJson.Options)!,
        HeldBy = row.OrNull<Guid?>(11),
        ReleasedAt = row.OrNull<DateTimeOffset?>(12),
        Requested = row.OrNull<bool?>(13),
        Unheard = row.OrNull<Guid[]>(14),
    };
}
