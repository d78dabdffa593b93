using System.Data.Common;
using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>Each field that is set must match.</summary>
/// <param name="Search">Part of a code or name, in any letter case, with or without accents.</param>
public sealed record EnterpriseFilter(
    string[]? Codes = null, string? Search = null, CohortId? Cohort = null, string? Group = null, string? Tag = null,
    bool? Peer = null, bool? Closed = null)
{
    public bool HasFailed { get; init; }

    /// <summary>Leaves out those that have neither a statement nor a name, as after an undoing. Only the present can be asked.</summary>
    public bool HidesEmpty { get; init; }
}

/// <summary>The read model of enterprises: a row for each, with no figures.</summary>
internal static class EnterpriseRows
{
    public const string Table = "monitoring.enterprises";

    private const string Columns =
        "code, name, sector, cohort, group_name, tags, peer, closed, currency, periods, failed_on, exposure, region";

    /// <summary>The index does not start with the tenant, so that stale statistics cannot make it look good for finding a code.</summary>
    public static void Declare(StoreOptions store) => store.AddTable(
        "enterprises", ["tenant_id text", "code text"], "name text", "sector text", "cohort text", "group_name text", "tags text[]",
        "peer boolean", "closed boolean", "currency text", "periods integer[]", "search_text text", "held text[]", "failed_on date",
        "exposure numeric", "changed_at bigint", "region text")
        .Indexes.Add(new("enterprises_by_change") { Columns = ["changed_at", "tenant_id"] });

    /// <param name="sequence">That of the last event that the states reflect.</param>
    public static void Save(
        IDocumentOperations operations, string tenant, IEnumerable<EnterpriseState> states, Engine engine, long sequence)
    {
        // The text to search is folded here, because PostgreSQL's idea of letter case and accents depends on how it was set up.
        var rows = states.Select(state => EnterpriseView.Of(state, engine)).Zip(states, (row, state) => new
        {
            row.Code,
            row.Name,
            row.Sector,
            row.Cohort,
            GroupName = row.Group,
            row.Tags,
            row.Peer,
            row.Closed,
            row.Currency,
            Periods = row.Periods.Select(period => period.Index),
            SearchText = SearchText.Of(row.Code, row.Name),
            TenantId = tenant,
            Held = state.LabelsEverHeld,
            row.FailedOn,
            row.Exposure,
            row.Region,
            ChangedAt = sequence,
        });
        operations.QueueSqlCommand(
            $"""
            insert into {Table} select * from json_populate_recordset(null::{Table}, ?::json)
            on conflict (tenant_id, code) do update set name = excluded.name, sector = excluded.sector, cohort = excluded.cohort,
                group_name = excluded.group_name, tags = excluded.tags, peer = excluded.peer, closed = excluded.closed,
                currency = excluded.currency, periods = excluded.periods, search_text = excluded.search_text,
                held = excluded.held, failed_on = excluded.failed_on, exposure = excluded.exposure, changed_at = excluded.changed_at,
                region = excluded.region
            """,
            JsonSerializer.Serialize(rows, PublicJson.Options));
    }

    /// <summary>By code.</summary>
    public static Task<List<EnterpriseView>> FindAsync(
        IQuerySession session, EnterpriseFilter filter, CancellationToken cancellation, string? after = null, int? limit = null) =>
        session.RowsAsync(
        $"""
        select {Columns} from {Table}
        where tenant_id = $1 and ($2::text[] is null or code = any($2)) and ($3::text is null or strpos(search_text, $3) > 0)
            and ($4::text is null or cohort = $4) and ($5::text is null or group_name = $5) and ($6::text is null or $6 = any(tags))
            and ($7::boolean is null or peer = $7) and ($8::boolean is null or closed = $8) and ($9::text is null or code > $9)
            and (not $11 or failed_on is not null) and (not $12 or cardinality(periods) > 0 or name is not null)
        order by code limit $10::integer
        """,
        [
            session.TenantId, filter.Codes, filter.Search is null ? null : SearchText.Fold(filter.Search), filter.Cohort?.Text,
            filter.Group, filter.Tag, filter.Peer, filter.Closed, after, limit, filter.HasFailed, filter.HidesEmpty,
        ],
        Read, cancellation);

    /// <summary>Those written since that event.</summary>
    public static Task<List<T>> SinceAsync<T>(
        IQuerySession session, long sequence, Func<EnterpriseView, T> select, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select {Columns} from {Table} where tenant_id = $1 and changed_at > $2", [session.TenantId, sequence],
            row => select(Read(row)), cancellation);

    /// <summary>Those of the cohorts that are neither peer-only nor closed, in no order.</summary>
    public static Task<List<EnterpriseView>> WatchedInAsync(IQuerySession session, string[] cohorts, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select {Columns} from {Table} where tenant_id = $1 and cohort = any($2) and not peer and not closed",
            [session.TenantId, cohorts], Read, cancellation);

    /// <summary>The names of the groups that have a member which is neither peer-only nor closed.</summary>
    public static Task<List<string>> WatchedGroupsAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select distinct group_name from {Table} where tenant_id = $1 and group_name is not null and not peer and not closed",
            [session.TenantId], row => row.GetString(0), cancellation);

    /// <summary>Those that report in one of the currencies.</summary>
    public static Task<List<EnterpriseView>> InCurrenciesAsync(
        IQuerySession session, string[] currencies, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select {Columns} from {Table} where tenant_id = $1 and currency = any($2)",
            [session.TenantId, currencies], Read, cancellation);

    /// <summary>The sectors of these enterprises, or of all, as they were written. The commonest is first.</summary>
    public static Task<List<string>> SectorsAsync(IQuerySession session, string[]? codes, CancellationToken cancellation) =>
        session.RowsAsync(
            $"""
            select sector from {Table} where tenant_id = $1 and ($2::text[] is null or code = any($2)) and sector is not null
            group by sector order by count(*) desc, sector
            """,
            [session.TenantId, codes], row => row.GetString(0), cancellation);

    /// <summary>Every one of <see cref="PastLabels"/> that any enterprise has ever had.</summary>
    public static Task<List<string>> PastLabelsAsync(IQuerySession session, CancellationToken cancellation) => session.RowsAsync(
        $"select distinct unnest(held) from {Table} where tenant_id = $1", [session.TenantId], row => row.GetString(0), cancellation);

    /// <summary>The codes of those that have ever had one of the labels.</summary>
    public static Task<List<string>> EverLabelledAsync(IQuerySession session, string[] labels, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select distinct code from {Table}, unnest(held) label where tenant_id = $1 and label in (select unnest($2))",
            [session.TenantId, labels], row => row.GetString(0), cancellation);

    private static EnterpriseView Read(DbDataReader row) => new(
        row.GetString(0), row.OrNull<string>(1), row.OrNull<string>(2), row.GetString(3), row.OrNull<string>(4),
        row.GetFieldValue<string[]>(5), row.GetBoolean(6), row.GetBoolean(7), row.OrNull<string>(8),
        Array.ConvertAll(row.GetFieldValue<int[]>(9), index => new Quarter(index)), row.OrNull<DateOnly?>(10),
        row.OrNull<decimal?>(11), row.OrNull<string>(12));
}
