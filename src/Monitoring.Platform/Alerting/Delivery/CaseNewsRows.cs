using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>A case of which a subscription is yet to be told.</summary>
/// <param name="AfterVersion">The version of the case before the first event that is untold.</param>
/// <param name="Since">When that event happened.</param>
/// <param name="ByPerson">Whether a person caused any of the untold events.</param>
internal sealed record WaitingCase(Guid Subscription, Guid CaseId, long AfterVersion, DateTimeOffset Since, bool ByPerson);

/// <summary>
/// The table of the cases that wait to be told. It has one row for a subscription and case, however much happens to the case, so it
/// stays small while a subscription is off or a case is muted. It is written only under the <see cref="AlertLock"/>.
/// </summary>
internal static class CaseNewsRows
{
    private const string Table = "monitoring.case_news";

    private const string Columns = "subscription, case_id, after_version, since, by_person";

    public static void Declare(StoreOptions store) => store.AddTable(
        "case_news", ["tenant_id text", "subscription uuid", "case_id uuid"], "after_version bigint", "since timestamptz",
        "by_person boolean");

    public static void Save(IDocumentSession session, IEnumerable<WaitingCase> rows) => session.QueueSqlCommand(
        $"""
        insert into {Table} as waiting (tenant_id, {Columns}) select ?, {Columns} from json_populate_recordset(null::{Table}, ?::json)
        on conflict (tenant_id, subscription, case_id) do update set by_person = waiting.by_person or excluded.by_person
        """,
        session.TenantId, JsonSerializer.Serialize(rows, PublicJson.Options));

    /// <summary>Each subscription that has cases waiting, with the time since which the first has waited.</summary>
    public static Task<List<(Guid Subscription, DateTimeOffset Since)>> OldestAsync(
        IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select subscription, min(since) from {Table} where tenant_id = $1 group by subscription", [session.TenantId],
            row => (row.GetGuid(0), row.GetFieldValue<DateTimeOffset>(1)), cancellation);

    /// <param name="cases">Null for all.</param>
    public static Task<List<WaitingCase>> FindAsync(
        IQuerySession session, Guid subscription, Guid[]? cases, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select {Columns} from {Table} where tenant_id = $1 and subscription = $2 and ($3::uuid[] is null or case_id = any($3))",
            [session.TenantId, subscription, cases],
            row => new WaitingCase(
                row.GetGuid(0), row.GetGuid(1), row.GetInt64(2), row.GetFieldValue<DateTimeOffset>(3), row.GetBoolean(4)),
            cancellation);

    public static void Delete(IDocumentSession session, Guid subscription) =>
        session.QueueSqlCommand($"delete from {Table} where tenant_id = ? and subscription = ?", session.TenantId, subscription);

    public static void Delete(IDocumentSession session, Guid subscription, Guid[] cases) => session.QueueSqlCommand(
        $"delete from {Table} where tenant_id = ? and subscription = ? and case_id = any(?)", session.TenantId, subscription, cases);
}
