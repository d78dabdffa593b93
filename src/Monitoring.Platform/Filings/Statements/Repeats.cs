using System.Data.Common;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Statements;

/// <summary>Some of an enterprise's statements, which were filed again exactly as they stood.</summary>
/// <param name="Version">The number of events that the enterprise then had.</param>
/// <param name="Import">Null for a single filing.</param>
internal sealed record Repeat(string Code, long Version, IReadOnlyList<Quarter> Periods, Guid? Import);

/// <summary>
/// The record of filings that changed nothing, and so left no event. Undoing an import reads it, to keep the statements that others
/// have also filed. A file that is sent every day adds only its import's id to each of its enterprises' rows.
/// </summary>
internal static class Repeats
{
    public const string Table = "monitoring.repeats";

    /// <summary>Stands for every single filing among a row's imports.</summary>
    private static readonly Guid SingleFiling = Guid.Empty;

    /// <summary>A row names no sequence number, so it stays true in a tenant that is restored from a backup.</summary>
    public static void Declare(StoreOptions store) =>
        store.AddTable("repeats", ["tenant_id text", "code text", "version bigint", "periods integer[]"], "imports uuid[]");

    /// <summary>Queues the rows in the session, whose transaction must hold the enterprises' locks.</summary>
    /// <param name="repeats">At most one for each enterprise.</param>
    public static void Add(IDocumentSession session, IReadOnlyList<Repeat> repeats)
    {
        const string Upsert = $"""
            insert into {Table} as known (tenant_id, code, version, periods, imports)
            select ?, code, version, periods::integer[], array[import]
            from unnest(?, ?, ?, ?) as added (code, version, periods, import)
            on conflict (tenant_id, code, version, periods) do update set imports = known.imports || excluded.imports
            where not known.imports @> excluded.imports
            """;
        if (repeats.Count == 0)
            return;

        string[] codes = [.. repeats.Select(repeat => repeat.Code)];
        long[] versions = [.. repeats.Select(repeat => repeat.Version)];
        string[] periods = [.. repeats.Select(repeat => ArrayText(repeat.Periods))];
        Guid[] imports = [.. repeats.Select(repeat => repeat.Import ?? SingleFiling)];
        session.QueueSqlCommand(Upsert, session.TenantId, codes, versions, periods, imports);
    }

    public static Task<List<Repeat>> OfAsync(IQuerySession session, string[] codes, CancellationToken cancellation)
    {
        const string Query = $"select code, version, periods, unnest(imports) from {Table} where tenant_id = $1 and code = any($2)";
        return session.RowsAsync(Query, [session.TenantId, codes], Read, cancellation);
    }

    /// <summary>One for each enterprise of which the import found any statement unchanged.</summary>
    public static Task<List<Repeat>> InImportAsync(IQuerySession session, Guid import, CancellationToken cancellation)
    {
        const string Query = $"select code, version, periods, $2 from {Table} where tenant_id = $1 and $2 = any(imports)";
        return session.RowsAsync(Query, [session.TenantId, import], Read, cancellation);
    }

    /// <summary>PostgreSQL has no arrays of arrays that differ in length, so each travels as text.</summary>
    private static string ArrayText(IEnumerable<Quarter> periods) => $"{{{string.Join(',', periods.Select(period => period.Index))}}}";

    private static Repeat Read(DbDataReader row)
    {
        var periods = Array.ConvertAll(row.GetFieldValue<int[]>(2), index => new Quarter(index));
        var import = row.GetGuid(3);
        return new(row.GetString(0), row.GetInt64(1), periods, import == SingleFiling ? null : import);
    }
}
