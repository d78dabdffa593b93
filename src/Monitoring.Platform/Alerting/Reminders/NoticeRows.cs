using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Rounds;

namespace Monitoring.Platform.Alerting.Reminders;

/// <summary>A reminder that somebody asked for, and that has not been sent yet.</summary>
internal sealed record RequestedReminder(Guid Person, string Key, string Enterprise, Quarter Period);

/// <summary>Who has been told what about filings. A row without a time is a reminder that was asked for, and is still to go.</summary>
internal static class NoticeRows
{
    public const string Table = "monitoring.filing_notices";

    public static void Declare(StoreOptions store) => store.AddTable(
        "filing_notices", ["tenant_id text", "person uuid", "key text"], "enterprise text", "period integer", "sent_at timestamptz");

    /// <summary>The tenants of the session's database that may owe an e-mail.</summary>
    public static Task<List<string>> TenantsAsync(IQuerySession session, CancellationToken cancellation)
    {
        const string Query = $"""
            select id from monitoring.mt_doc_tenant tenant
            where exists (select from monitoring.mt_streams where tenant_id = tenant.id and id = '{FilingRound.StreamKey}')
                or exists (select from {Table} where tenant_id = tenant.id and sent_at is null)
            """;
        return session.RowsAsync(Query, [], row => row.GetString(0), cancellation);
    }

    /// <returns>The people for whom any of the reminders is new.</returns>
    public static async Task<HashSet<Guid>> RequestAsync(
        IQuerySession session, IReadOnlyList<RequestedReminder> requests, CancellationToken cancellation)
    {
        const string Insert = $"""
            insert into {Table} (tenant_id, person, key, enterprise, period)
            select $1, * from unnest($2, $3, $4, $5) on conflict do nothing returning person
            """;
        Guid[] people = [.. requests.Select(request => request.Person)];
        string[] keys = [.. requests.Select(request => request.Key)];
        string[] codes = [.. requests.Select(request => request.Enterprise)];
        int[] periods = [.. requests.Select(request => request.Period.Index)];
        return [.. await session.RowsAsync(Insert, [session.TenantId, people, keys, codes, periods], row => row.GetGuid(0), cancellation)];
    }

    public static Task<List<RequestedReminder>> RequestedAsync(IQuerySession session, CancellationToken cancellation) => session.RowsAsync(
        $"select person, key, enterprise, period from {Table} where tenant_id = $1 and sent_at is null",
        [session.TenantId],
        row => new RequestedReminder(row.GetGuid(0), row.GetString(1), row.GetString(2), new Quarter(row.GetInt32(3))),
        cancellation);

    /// <summary>Forgets requests that no longer call for an e-mail.</summary>
    public static Task DropAsync(IQuerySession session, IReadOnlyList<RequestedReminder> requests, CancellationToken cancellation)
    {
        const string Delete =
            $"delete from {Table} where tenant_id = $1 and sent_at is null and (person, key) in (select * from unnest($2, $3))";
        Guid[] people = [.. requests.Select(request => request.Person)];
        string[] keys = [.. requests.Select(request => request.Key)];
        return requests.Count == 0 ? Task.CompletedTask : session.RunAsync(Delete, [session.TenantId, people, keys], cancellation);
    }

    /// <summary>When each of these notices was sent, by person and key. Those that have not been sent are left out.</summary>
    public static async Task<Dictionary<(Guid Person, string Key), DateTimeOffset>> SentAsync(
        IQuerySession session, string[] keys, CancellationToken cancellation)
    {
        const string Query =
            $"select person, key, sent_at from {Table} where tenant_id = $1 and key in (select unnest($2)) and sent_at is not null";
        var rows = await session.RowsAsync(
            Query,
            [session.TenantId, keys],
            row => KeyValuePair.Create((row.GetGuid(0), row.GetString(1)), row.GetFieldValue<DateTimeOffset>(2)),
            cancellation);
        return rows.ToDictionary();
    }

    /// <summary>This cannot be cancelled: an e-mail that was sent but not recorded would be sent again.</summary>
    public static Task RecordAsync(IQuerySession session, Guid person, IReadOnlyList<FilingNotice> notices, DateTimeOffset now)
    {
        const string Upsert = $"""
            insert into {Table} (tenant_id, person, sent_at, key, enterprise, period)
            select $1, $2, $3, * from unnest($4, $5, $6)
            on conflict (tenant_id, person, key) do update set sent_at = excluded.sent_at
            """;
        string[] keys = [.. notices.Select(notice => notice.Key)];
        string[] codes = [.. notices.Select(notice => notice.Enterprise.Code)];
        int[] periods = [.. notices.Select(notice => notice.Cell.Period.Index)];
        return session.RunAsync(Upsert, [session.TenantId, person, now, keys, codes, periods], CancellationToken.None);
    }
}
