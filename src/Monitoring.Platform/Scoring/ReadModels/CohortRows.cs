using System.Data.Common;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <param name="Peers">Its members.</param>
public sealed record CohortSize(string Cohort, Quarter Period, int Peers)
{
    internal CohortKey Key => new(Cohort, Period);
}

/// <summary>The read model of scores: one row for a whole cohort and quarter, so that rescoring it is one write.</summary>
internal static class CohortRows
{
    public const string Table = "monitoring.cohorts";

    public static void Declare(StoreOptions store) => store.AddTable(
        "cohorts", ["tenant_id text", "cohort text", "period integer"], "peers integer", "norms bytea",
        "enterprises text[]", "scores bytea", "grades bytea", "assets bytea", "risk_values bytea", "changed_at bigint");

    /// <summary>Compressing took most of the time of writing a row, and doubles gain nothing by it.</summary>
    public static Task PrepareAsync(IQuerySession session, CancellationToken cancellation) =>
        session.StoreUncompressedAsync(Table, ["enterprises", "scores", "assets", "risk_values", "norms"], cancellation);

    /// <param name="sequence">That of the last event that the scores reflect.</param>
    public static void Save(IDocumentOperations operations, string tenant, CohortScores scores, long sequence) =>
        operations.QueueSqlCommand(
        $"""
        insert into {Table} (tenant_id, cohort, period, peers, norms, enterprises, scores, grades, assets, risk_values, changed_at)
        values (?, ?,  ?, ?, ?, ?, ?, ?, ?, ?, ?)
        on conflict (tenant_id, cohort, period) do update set peers = excluded.peers, norms = excluded.norms,
            enterprises = excluded.enterprises, scores = excluded.scores, grades = excluded.grades, assets = excluded.assets,
            risk_values = excluded.risk_values, changed_at = excluded.changed_at
        """,
        tenant, scores.Key.Cohort, scores.Key.Period.Index, scores.Norms.Peers, Packing.Pack(scores.Norms.Values), scores.Enterprises,
        Packing.Pack(scores.Scores), scores.Grades, Packing.Pack(scores.Assets), Packing.Pack(scores.RiskValues), sequence);

    public static void Delete(IDocumentOperations operations, string tenant, CohortKey key) =>
        operations.QueueSqlCommand(
            $"delete from {Table} where tenant_id = ? and cohort = ? and period = ?", tenant, key.Cohort, key.Period.Index);

    /// <summary>By period, then cohort in ordinal order.</summary>
    public static async Task<List<CohortSize>> ListAsync(
        IQuerySession session, CohortId? cohort, Quarter? period, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync(
            $"""
            select cohort, period, peers from {Table}
            where tenant_id = $1 and ($2::text is null or cohort = $2) and ($3::integer is null or period = $3)
            """,
            [session.TenantId, cohort?.Text, period?.Index],
            row => new CohortSize(row.GetString(0), new Quarter(row.GetInt32(1)), row.GetInt32(2)), cancellation);
        return [.. rows.OrderBy(row => row.Period).ThenBy(row => row.Cohort, StringComparer.Ordinal)];
    }

    /// <summary>Every cohort and quarter, by period, and whether it has been rescored since that event.</summary>
    public static Task<List<(CohortKey Key, bool IsChanged)>> SinceAsync(
        IQuerySession session, long sequence, CancellationToken cancellation) => session.RowsAsync(
        $"select cohort, period, changed_at > $2 from {Table} where tenant_id = $1 order by period", [session.TenantId, sequence],
        row => (new CohortKey(row.GetString(0), new Quarter(row.GetInt32(1))), row.GetBoolean(2)), cancellation);

    public static async Task<CohortNorms?> NormsAsync(IQuerySession session, CohortKey key, CancellationToken cancellation)
    {
        const string Query = $"select peers, norms from {Table} where tenant_id = $1 and cohort = $2 and period = $3";
        var rows = await session.RowsAsync(
            Query,
            [session.TenantId, key.Cohort, key.Period.Index],
            row => new CohortNorms(row.GetInt32(0), Packing.Unpack(row.GetFieldValue<byte[]>(1))),
            cancellation);
        return rows.FirstOrDefault();
    }

    /// <summary>The norms of those that exist.</summary>
    public static async Task<Dictionary<CohortKey, CohortNorms>> NormsAsync(
        IQuerySession session, IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync(
            $"""
            select cohort, period, peers, norms
            from unnest($2, $3) as wanted (cohort, period) join {Table} using (cohort, period) where tenant_id = $1
            """,
            [session.TenantId, keys.Select(key => key.Cohort).ToArray(), keys.Select(key => key.Period.Index).ToArray()],
            row => KeyValuePair.Create(
                new CohortKey(row.GetString(0), new Quarter(row.GetInt32(1))),
                new CohortNorms(row.GetInt32(2), Packing.Unpack(row.GetFieldValue<byte[]>(3)))),
            cancellation);
        return rows.ToDictionary();
    }

    /// <summary>Those that exist, in the order asked for.</summary>
    public static Task<List<CohortScores>> LoadAsync(
        IQuerySession session, Engine engine, IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation) => session.RowsAsync(
        $"""
        select cohort, period, enterprises, scores, grades, peers, norms, assets, risk_values
        from unnest($2, $3) with ordinality as wanted (cohort, period, place) join {Table} using (cohort, period)
        where tenant_id = $1 order by place
        """,
        [session.TenantId, keys.Select(key => key.Cohort).ToArray(), keys.Select(key => key.Period.Index).ToArray()],
        row => Read(row, engine), cancellation);

    private static CohortScores Read(DbDataReader row, Engine engine)
    {
        var key = new CohortKey(row.GetString(0), new Quarter(row.GetInt32(1)));
        var peers = row.GetInt32(5);
        double[] Doubles(int column) => Packing.Unpack(row.GetFieldValue<byte[]>(column));
        return new(key, engine.Methods, row.GetFieldValue<string[]>(2), Doubles(3), row.GetFieldValue<byte[]>(4), new(peers, Doubles(6)))
        {
            Assets = Doubles(7),
            RiskValues = Doubles(8),
            Rating = engine.Rating,
            Benchmark = engine.BenchmarkFor(key, peers),
        };
    }
}
