using System.Data.Common;
using System.Runtime.InteropServices;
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

/// <summary>
/// The read model of scores: one row for a whole cohort and quarter, so that rescoring it is one write. It holds only what a peer's filing
/// can change. <see cref="CohortPacking"/> takes the rest from the members' blocks.
/// </summary>
internal static class CohortRows
{
    public const string Table = "monitoring.cohorts";

    /// <summary>Only release 0.1.0 uses <c>enterprises</c> and <c>assets</c>.</summary>
    public static void Declare(StoreOptions store) => store.AddTable(
        "cohorts", ["tenant_id text", "cohort text", "period integer"], "peers integer", "norms bytea",
        "enterprises text[]", "scores bytea", "grades bytea", "assets bytea", "changed_at bigint");

    /// <summary>Compressing would take most of the time of writing a row.</summary>
    public static Task PrepareAsync(IQuerySession session, CancellationToken cancellation) =>
        session.StoreUncompressedAsync(Table, ["scores", "grades", "norms"], cancellation);

    /// <summary>The rows that these replace must be deleted first.</summary>
    /// <param name="sequence">That of the last event that the scores reflect.</param>
    public static async Task InsertAsync(
        IQuerySession session, string edition, IReadOnlyList<CohortScores> cohorts, Engine engine, long sequence,
        CancellationToken cancellation)
    {
        var packing = new CohortPacking(engine);
        await using var copy = await session.BeginCopyAsync(
            Table, "tenant_id, cohort, period, peers, norms, scores, grades, changed_at", cancellation);
        foreach (var cohort in cohorts)
        {
            var norms = MemoryMarshal.AsBytes(cohort.Norms.Values.AsSpan()).ToArray();
            var verdicts = packing.Pack(cohort);
            await copy.WriteRowAsync(
                cancellation, edition, cohort.Key.Cohort, cohort.Key.Period.Index, cohort.Norms.Peers, norms, verdicts.Scores,
                verdicts.Grades, sequence);
        }
        await copy.CompleteAsync(cancellation);
    }

    public static Task DeleteAsync(IQuerySession session, string edition, List<CohortKey> keys, CancellationToken cancellation) =>
        session.RunAsync(
            $"delete from {Table} where tenant_id = $1 and (cohort, period) in (select * from unnest($2, $3))",
            [edition, keys.Select(key => key.Cohort).ToArray(), keys.Select(key => key.Period.Index).ToArray()], cancellation);

    /// <summary>By period, then cohort in ordinal order.</summary>
    public static async Task<List<CohortSize>> ListAsync(
        IQuerySession session, CohortId? cohort, Quarter? period, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync(
            $"""
            select cohort, period, peers from {Table}
            where tenant_id = {EditionRows.InForce} and ($2::text is null or cohort = $2) and ($3::integer is null or period = $3)
            """,
            [session.TenantId, cohort?.Text, period?.Index],
            row => new CohortSize(row.GetString(0), new Quarter(row.GetInt32(1)), row.GetInt32(2)), cancellation);
        return [.. rows.OrderBy(row => row.Period).ThenBy(row => row.Cohort, StringComparer.Ordinal)];
    }

    /// <summary>Every cohort and quarter, by period, and whether it has been rescored since that event.</summary>
    public static Task<List<(CohortKey Key, bool IsChanged)>> SinceAsync(
        IQuerySession session, long sequence, CancellationToken cancellation) => session.RowsAsync(
        $"select cohort, period, changed_at > $2 from {Table} where tenant_id = {EditionRows.InForce} order by period",
        [session.TenantId, sequence],
        row => (new CohortKey(row.GetString(0), new Quarter(row.GetInt32(1))), row.GetBoolean(2)), cancellation);

    public static async Task<CohortNorms?> NormsAsync(IQuerySession session, CohortKey key, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync(
            $"select peers, norms from {Table} where tenant_id = {EditionRows.InForce} and cohort = $2 and period = $3",
            [session.TenantId, key.Cohort, key.Period.Index], ReadNorms, cancellation);
        return rows.FirstOrDefault();
    }

    /// <summary>The norms of those that exist.</summary>
    public static async Task<Dictionary<CohortKey, CohortNorms>> NormsAsync(
        IQuerySession session, IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync(
            $"""
            select peers, norms, cohort, period
            from unnest($2, $3) as wanted (cohort, period) join {Table} using (cohort, period) where tenant_id = {EditionRows.InForce}
            """,
            [session.TenantId, keys.Select(key => key.Cohort).ToArray(), keys.Select(key => key.Period.Index).ToArray()],
            row => KeyValuePair.Create(new CohortKey(row.GetString(2), new Quarter(row.GetInt32(3))), ReadNorms(row)),
            cancellation);
        return rows.ToDictionary();
    }

    /// <summary>Those that exist, in the order asked for. The session must be a snapshot, since this reads two tables.</summary>
    public static async Task<List<CohortScores>> LoadAsync(
        IQuerySession session, Engine engine, IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        var blocks = await MemberRows.VerdictsAsync(session, [.. keys.Distinct()], cancellation);
        var blocksByCohort = blocks.ToLookup(block => block.Key);
        var packing = new CohortPacking(engine);
        return await session.RowsAsync(
            $"""
            select peers, norms, cohort, period, scores, grades
            from unnest($2, $3) with ordinality as wanted (cohort, period, place) join {Table} using (cohort, period)
            where tenant_id = {EditionRows.InForce} order by place
            """,
            [session.TenantId, keys.Select(key => key.Cohort).ToArray(), keys.Select(key => key.Period.Index).ToArray()],
            row => Read(row, packing, blocksByCohort), cancellation);
    }

    private static CohortNorms ReadNorms(DbDataReader row) =>
        new(row.GetInt32(0), MemoryMarshal.Cast<byte, double>(row.GetFieldValue<byte[]>(1)).ToArray());

    private static CohortScores Read(DbDataReader row, CohortPacking packing, ILookup<CohortKey, BlockVerdicts> blocks)
    {
        var key = new CohortKey(row.GetString(2), new Quarter(row.GetInt32(3)));
        var verdicts = new PeerVerdicts(row.GetFieldValue<byte[]>(4), row.GetFieldValue<byte[]>(5));
        return packing.Unpack(key, ReadNorms(row), verdicts, blocks[key]);
    }
}
