using System.Data.Common;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Weasel.Postgresql.Tables;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>
/// The read model of members, in <see cref="MemberBlock"/>s. A peer's filing reads these, and rewrites only its own. A method that takes
/// an edition reads the one in force if that is null.
/// </summary>
internal static class MemberRows
{
    public const string Table = "monitoring.members";

    /// <summary>No enterprise's code holds a control character.</summary>
    private const char CodeSeparator = '\n';

    /// <summary>"offset 0" keeps this an index look-up for each cohort, even while an import has left the statistics stale.</summary>
    private static readonly string OfCohorts = $"""
        from unnest($3, $4) as wanted (cohort, period), lateral (
            select * from {Table} where tenant_id = {EditionRows.GivenOrInForce} and cohort = wanted.cohort and period = wanted.period
            offset 0) found
        """;

    private static readonly string OfBlocks = $"""
        from unnest($3, $4) with ordinality as wanted (first, period, place), lateral (
            select * from {Table} where tenant_id = {EditionRows.GivenOrInForce} and enterprise = wanted.first and period = wanted.period
            offset 0) found
        order by place
        """;

    /// <summary>
    /// The index does not start with the edition, so that stale statistics cannot make it look good for finding one block.
    /// </summary>
    public static void Declare(StoreOptions store) => store
        .AddTable(
            "members", ["tenant_id text", "enterprise text", "period integer"], "cohort text", "packed bytea", "last_enterprise text",
            "size integer", "stamp uuid", "width integer", "codes text", "ratios bytea", "risks bytea", "figures bytea")
        .Indexes.Add(new IndexDefinition("members_by_cohort") { Columns = ["cohort", "period", "tenant_id"] });

    public static Task PrepareAsync(IQuerySession session, CancellationToken cancellation) =>
        session.StoreUncompressedAsync(Table, ["packed", "codes", "ratios", "risks", "figures"], cancellation);

    /// <summary>The blocks that these replace must be deleted first.</summary>
    public static async Task InsertAsync(
        IQuerySession session, string edition, IReadOnlyList<(MemberBlock Block, Member[] Members)> blocks, CancellationToken cancellation)
    {
        if (blocks.Count == 0)
            return;

        await using var copy = await session.BeginCopyAsync(
            Table, "tenant_id, enterprise, period, cohort, last_enterprise, size, stamp, width, codes, ratios, risks, figures, packed",
            cancellation);
        foreach (var (block, members) in blocks)
        {
            var width = members[0].Values.Length;
            await copy.WriteRowAsync(
                cancellation, edition, block.First, block.Key.Period.Index, block.Key.Cohort, block.Last, block.Size, block.Stamp, width,
                string.Join(CodeSeparator, members.Select(member => member.Enterprise)), MemberPart.Ratios.PackFrom(members),
                MemberPart.Risks.PackFrom(members), MemberPart.Figures.PackFrom(members), MemberPart.Kept(width).PackFrom(members));
        }
        await copy.CompleteAsync(cancellation);
    }

    /// <summary>It finds each row by its address, so that stale statistics cannot make PostgreSQL read the whole edition.</summary>
    public static async Task DeleteAsync(
        IQuerySession session, string edition, IReadOnlyCollection<MemberBlock> blocks, CancellationToken cancellation)
    {
        const string Delete = $"""
            delete from {Table} where ctid = any(array(select found.ctid from unnest($2, $3) as wanted (first, period), lateral (
                select ctid from {Table} where tenant_id = $1 and enterprise = wanted.first and period = wanted.period offset 0) found))
            """;
        if (blocks.Count > 0)
            await session.RunAsync(Delete, [edition, FirstCodesOf(blocks), PeriodsOf(blocks)], cancellation);
    }

    /// <summary>The blocks of the cohorts, in no order.</summary>
    public static Task<List<MemberBlock>> BlocksAsync(
        IQuerySession session, string? edition, IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        static MemberBlock Read(DbDataReader row) =>
            new(KeyIn(row), row.GetString(2), row.GetString(3), row.GetInt32(4), row.GetGuid(5));

        return ReadCohortsAsync(session, edition, keys, "enterprise, last_enterprise, size, stamp", Read, cancellation);
    }

    /// <summary>The cohorts that have members in the edition, and no scores yet.</summary>
    public static Task<List<CohortSize>> UnscoredAsync(IQuerySession session, string edition, CancellationToken cancellation)
    {
        const string Query = $"""
            select cohort, period, peers from (
                select cohort, period, sum(size)::integer as peers from {Table} where tenant_id = $1 group by cohort, period) sizes
            where (cohort, period) not in (select cohort, period from {CohortRows.Table} where tenant_id = $1)
            """;
        return session.RowsAsync(
            Query, [edition], row => new CohortSize(row.GetString(0), new Quarter(row.GetInt32(1)), row.GetInt32(2)), cancellation);
    }

    /// <summary>The quarters in which the edition has any statement.</summary>
    public static Task<List<Quarter>> PeriodsAsync(IQuerySession session, string edition, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select distinct period from {Table} where tenant_id = $1", [edition], row => new Quarter(row.GetInt32(0)), cancellation);

    /// <summary>The codes of each block's members, in the order of the blocks.</summary>
    public static Task<List<string[]>> CodesAsync(
        IQuerySession session, string? edition, IReadOnlyCollection<MemberBlock> blocks, CancellationToken cancellation) =>
        ReadBlocksAsync(session, edition, blocks, "codes", CodesIn, cancellation);

    /// <summary>Each block's members, in the order of the blocks.</summary>
    public static Task<List<Member[]>> MembersAsync(
        IQuerySession session, string? edition, IReadOnlyCollection<MemberBlock> blocks, CancellationToken cancellation) =>
        ReadBlocksAsync(session, edition, blocks, "codes, width, ratios, risks, figures, packed", ReadMembers, cancellation);

    /// <summary>The members of the cohorts in force, in no order.</summary>
    public static async Task<List<Member>> OfCohortsAsync(
        IQuerySession session, IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        var blocks = await ReadCohortsAsync(
            session, edition: null, keys, "codes, width, ratios, risks, figures, packed", ReadMembers, cancellation);
        return [.. blocks.SelectMany(members => members)];
    }

    /// <summary>What the blocks of the cohorts in force add to their scores.</summary>
    public static Task<List<BlockVerdicts>> VerdictsAsync(
        IQuerySession session, IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        static BlockVerdicts Read(DbDataReader row) =>
            new(KeyIn(row), CodesIn(row), row.GetInt32(3), row.GetFieldValue<byte[]>(4), row.GetFieldValue<byte[]>(5));

        return ReadCohortsAsync(session, edition: null, keys, "codes, width, risks, packed", Read, cancellation);
    }

    /// <summary>One for each row, in their order. It reads only the figures, of the blocks whose range holds a wanted code.</summary>
    public static async Task<KeptFigures[]> FiguresAsync(
        IQuerySession session, IReadOnlyList<ScoreRow> rows, CancellationToken cancellation)
    {
        var wanted = rows.GroupBy(row => row.Cohort.Key, row => row.Enterprise)
            .ToDictionary(cohort => cohort.Key, cohort => cohort.Order(StringComparer.Ordinal).ToArray());
        var blocks = await BlocksAsync(session, edition: null, wanted.Keys, cancellation);
        blocks.RemoveAll(block => !block.MayHoldAnyOf(wanted[block.Key]));

        var found = new Dictionary<(CohortKey Key, string Code), KeptFigures>(rows.Count);
        foreach (var part in await ReadBlocksAsync(session, edition: null, blocks, "codes, figures", ReadFigures, cancellation))
        {
            var codes = wanted[part.Key];
            double[]? values = null;
            for (var member = 0; member < part.Codes.Length; member++)
            {
                if (Array.BinarySearch(codes, part.Codes[member], StringComparer.Ordinal) < 0)
                    continue;

                // A copy lets the rest of the block go.
                values ??= part.Unpack();
                found[(part.Key, part.Codes[member])] = new(values.AsSpan(member * KeptFigures.Length, KeptFigures.Length).ToArray());
            }
        }

        KeptFigures Find(ScoreRow row) =>
            found.TryGetValue((row.Cohort.Key, row.Enterprise), out var figures) ? figures : throw MissingMember();

        return [.. rows.Select(Find)];
    }

    /// <summary>Those of all a cohort's members, in their order.</summary>
    public static async Task<KeptFigures[]> FiguresAsync(IQuerySession session, CohortScores cohort, CancellationToken cancellation)
    {
        var parts = await ReadCohortsAsync(session, edition: null, [cohort.Key], "codes, figures", ReadFigures, cancellation);
        if (parts.Sum(part => part.Codes.Length) != cohort.Enterprises.Length)
            throw MissingMember();

        var figures = new KeptFigures[cohort.Enterprises.Length];
        foreach (var part in parts)
        {
            var values = part.Unpack();
            for (var member = 0; member < part.Codes.Length; member++)
                figures[cohort.IndexOf(part.Codes[member])] = new(values.AsMemory(member * KeptFigures.Length, KeptFigures.Length));
        }
        return figures;
    }

    public static InvalidOperationException MissingMember() => new("A cohort's scores name a member that is not stored.");

    /// <param name="columns">They follow the cohort and the period in each row.</param>
    private static async Task<List<T>> ReadCohortsAsync<T>(
        IQuerySession session, string? edition, IReadOnlyCollection<CohortKey> keys, string columns, Func<DbDataReader, T> read,
        CancellationToken cancellation)
    {
        if (keys.Count == 0)
            return [];

        string[] cohorts = [.. keys.Select(key => key.Cohort)];
        int[] periods = [.. keys.Select(key => key.Period.Index)];
        return await session.RowsAsync(
            $"select found.cohort, found.period, {columns} {OfCohorts}", [session.TenantId, edition, cohorts, periods], read, cancellation);
    }

    /// <inheritdoc cref="ReadCohortsAsync"/>
    private static async Task<List<T>> ReadBlocksAsync<T>(
        IQuerySession session, string? edition, IReadOnlyCollection<MemberBlock> blocks, string columns, Func<DbDataReader, T> read,
        CancellationToken cancellation)
    {
        if (blocks.Count == 0)
            return [];

        object?[] values = [session.TenantId, edition, FirstCodesOf(blocks), PeriodsOf(blocks)];
        var rows = await session.RowsAsync($"select found.cohort, found.period, {columns} {OfBlocks}", values, read, cancellation);
        return rows.Count == blocks.Count ? rows : throw MissingMember();
    }

    private static string[] FirstCodesOf(IEnumerable<MemberBlock> blocks) => [.. blocks.Select(block => block.First)];

    private static int[] PeriodsOf(IEnumerable<MemberBlock> blocks) => [.. blocks.Select(block => block.Key.Period.Index)];

    private static CohortKey KeyIn(DbDataReader row) => new(row.GetString(0), new Quarter(row.GetInt32(1)));

    private static string[] CodesIn(DbDataReader row) => row.GetString(2).Split(CodeSeparator);

    private static BlockFigures ReadFigures(DbDataReader row) => new(KeyIn(row), CodesIn(row), row.GetFieldValue<byte[]>(3));

    private static Member[] ReadMembers(DbDataReader row)
    {
        var key = KeyIn(row);
        var width = row.GetInt32(3);
        var members = Array.ConvertAll(CodesIn(row), code => new Member(code, key, new double[width]));
        MemberPart.Ratios.UnpackInto(members, row.GetFieldValue<byte[]>(4));
        MemberPart.Risks.UnpackInto(members, row.GetFieldValue<byte[]>(5));
        MemberPart.Figures.UnpackInto(members, row.GetFieldValue<byte[]>(6));
        MemberPart.Kept(width).UnpackInto(members, row.GetFieldValue<byte[]>(7));
        return members;
    }
}
