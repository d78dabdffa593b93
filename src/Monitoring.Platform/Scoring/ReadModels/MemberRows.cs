using System.Data.Common;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Weasel.Postgresql.Tables;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>The read model of members: a row for each statement in force. A peer's filing reads these, and rewrites none.</summary>
internal static class MemberRows
{
    public const string Table = "monitoring.members";

    /// <summary>PostgreSQL counts from 1.</summary>
    private static int FirstByteOfFigures => 1 + (KeptFigures.PlaceInMember * sizeof(double));

    private static int BytesOfFigures => KeptFigures.Length * sizeof(double);

    /// <summary>
    /// The index does not start with the tenant, so that stale statistics cannot make it look good for finding an enterprise.
    /// </summary>
    public static void Declare(StoreOptions store) =>
        store.AddTable("members", ["tenant_id text", "enterprise text", "period integer"], "cohort text", "packed bytea")
            .Indexes.Add(new IndexDefinition("members_by_cohort") { Columns = ["cohort", "period", "tenant_id"] });

    /// <summary>The members that these replace must be deleted first.</summary>
    public static void Insert(IDocumentOperations operations, string tenant, IEnumerable<Member> members)
    {
        foreach (var chunk in members.Chunk(2_000))
        {
            operations.QueueSqlCommand(
                $"insert into {Table} (tenant_id, enterprise, period, cohort, packed) select ?, unnest(?), unnest(?), unnest(?), unnest(?)",
                tenant, Array.ConvertAll(chunk, member => member.Enterprise), Array.ConvertAll(chunk, member => member.Key.Period.Index),
                Array.ConvertAll(chunk, member => member.Key.Cohort), Array.ConvertAll(chunk, member => Packing.Pack(member.Values)));
        }
    }

    /// <summary>It finds each row by its address, so that stale statistics cannot make PostgreSQL read the whole tenant.</summary>
    public static void Delete(IDocumentOperations operations, string tenant, IEnumerable<(string Enterprise, Quarter Period)> members)
    {
        foreach (var chunk in members.Chunk(2_000))
        {
            operations.QueueSqlCommand(
                $"""
                delete from {Table} where ctid = any(array(select found.ctid from unnest(?, ?) as wanted (code, period), lateral (
                    select ctid from {Table} where tenant_id = ? and enterprise = wanted.code and period = wanted.period offset 0) found))
                """,
                Array.ConvertAll(chunk, member => member.Enterprise), Array.ConvertAll(chunk, member => member.Period.Index), tenant);
        }
    }

    public static Task<List<Member>> OfEnterprisesAsync(IQuerySession session, string[] codes, CancellationToken cancellation) =>
        session.RowsAsync(
            $"""
            select found.* from unnest($2) as wanted (code), lateral (
                select enterprise, cohort, period, packed from {Table} where tenant_id = $1 and enterprise = wanted.code offset 0) found
            """,
            [session.TenantId, codes], Read, cancellation);

    /// <summary>"offset 0" keeps this an index look-up for each cohort, even while an import has left the statistics stale.</summary>
    public static Task<List<Member>> OfCohortsAsync(
        IQuerySession session, IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation) =>
        session.RowsAsync(
            $"""
            select found.* from unnest($2, $3) as wanted (cohort, period), lateral (
                select enterprise, cohort, period, packed from {Table}
                where tenant_id = $1 and cohort = wanted.cohort and period = wanted.period offset 0) found
            """,
            [session.TenantId, keys.Select(key => key.Cohort).ToArray(), keys.Select(key => key.Period.Index).ToArray()],
            Read, cancellation);

    /// <summary>One for each row, in their order. It reads only the figures.</summary>
    public static async Task<KeptFigures[]> FiguresAsync(
        IQuerySession session, IReadOnlyList<ScoreRow> rows, CancellationToken cancellation)
    {
        var values = new double[rows.Count * KeptFigures.Length];
        Memory<double> PlaceOf(int row) => values.AsMemory(row * KeptFigures.Length, KeptFigures.Length);

        var found = await session.RowsAsync(
            $"""
            select wanted.place::integer - 1, found.figures from unnest($2, $3) with ordinality as wanted (code, period, place), lateral (
                select substring(packed from $4 for $5) as figures from {Table}
                where tenant_id = $1 and enterprise = wanted.code and period = wanted.period offset 0) found
            """,
            [
                session.TenantId, rows.Select(row => row.Enterprise).ToArray(), rows.Select(row => row.Period.Index).ToArray(),
                FirstByteOfFigures, BytesOfFigures,
            ],
            row => Packing.UnpackInto(row.GetFieldValue<byte[]>(1), PlaceOf(row.GetInt32(0)).Span), cancellation);
        if (found.Count(fits => fits) != rows.Count)
            throw MissingMember();
        return [.. Enumerable.Range(0, rows.Count).Select(row => new KeptFigures(PlaceOf(row)))];
    }

    /// <summary>
    /// Those of all a cohort's members, in their order. They lie together in the table, so this is quicker than finding each.
    /// </summary>
    public static async Task<KeptFigures[]> FiguresAsync(IQuerySession session, CohortScores cohort, CancellationToken cancellation)
    {
        var figures = new KeptFigures[cohort.Enterprises.Length];
        var found = await session.RowsAsync(
            $"select enterprise, substring(packed from $4 for $5) from {Table} where tenant_id = $1 and cohort = $2 and period = $3",
            [session.TenantId, cohort.Key.Cohort, cohort.Key.Period.Index, FirstByteOfFigures, BytesOfFigures],
            row => figures[cohort.IndexOf(row.GetString(0))] = new KeptFigures(Packing.Unpack(row.GetFieldValue<byte[]>(1))),
            cancellation);
        return found.Count == figures.Length ? figures : throw MissingMember();
    }

    private static InvalidOperationException MissingMember() => new("A cohort's scores name a member that is not stored.");

    private static Member Read(DbDataReader row) =>
        new(row.GetString(0), new(row.GetString(1), new Quarter(row.GetInt32(2))), Packing.Unpack(row.GetFieldValue<byte[]>(3)));
}
