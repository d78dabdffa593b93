using System.Data.Common;
using System.Security.Cryptography;
using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Rates;
using Monitoring.Platform.Tenancy.Tenants;
using Weasel.Postgresql.Tables;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>The table of <see cref="Edition"/>s. A node sees only those of its own <see cref="Layouts">layout</see>.</summary>
internal static class EditionRows
{
    public const string Table = "monitoring.scored_tenants";

    public const string Retired = nameof(EditionState.Retired);

    /// <summary>A condition on a row of this table: it is an edition that this release's queries read.</summary>
    public static readonly string IsShown =
        $"layout = '{Layouts.Current}' and state in ('{EditionState.InForce}', '{EditionState.Outdated}')";

    /// <summary>A condition on a row of this table: it is an edition that this release is building.</summary>
    public static readonly string IsBeingBuilt =
        $"layout = '{Layouts.Current}' and state in ('{EditionState.Reading}', '{EditionState.Scoring}')";

    /// <summary>The key of the edition that queries read, for the tenant whose id is <c>$1</c>.</summary>
    public static readonly string InForce = $"(select tenant_id from {Table} where tenant = $1 and {IsShown})";

    /// <summary>The key that is <c>$2</c>, or <see cref="InForce"/> if that is null.</summary>
    public static readonly string GivenOrInForce = $"coalesce($2::text, {InForce})";

    /// <summary>This node, as the column <c>scored_by</c> names it.</summary>
    public static readonly string Node = $"{Environment.MachineName}/{Environment.ProcessId}";

    private const string Select = $"select tenant_id, state, rules_sequence, last_sequence, rates_sequence, stream_cursor from {Table}";

    /// <summary>The tables that hold an edition's rows, besides this one.</summary>
    private static readonly string[] Contents = [CohortRows.Table, MemberRows.Table, EnterpriseRows.Table];

    public static void Declare(StoreOptions store) => store
        .AddTable(
            "scored_tenants", ["tenant_id text"], "rules_sequence bigint", "last_sequence bigint", "rates_sequence bigint", "tenant text",
            "layout text", "state text", "stream_cursor text", "worked_at timestamptz", "scored_by text")
        .Indexes.Add(new IndexDefinition("editions_by_tenant") { Columns = ["tenant"] });

    /// <summary>The edition that the session's tenant's queries read. Null if it has none yet.</summary>
    public static async Task<Edition?> ShownAsync(IQuerySession session, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync($"{Select} where tenant = $1 and {IsShown}", [session.TenantId], Read, cancellation);
        return rows.SingleOrDefault();
    }

    /// <summary>The tenant's editions of this layout, and its retired ones of any.</summary>
    public static Task<List<Edition>> AllAsync(IQuerySession session, CancellationToken cancellation) => session.RowsAsync(
        $"{Select} where tenant = $1 and (layout = $2 or state = '{Retired}')", [session.TenantId, Layouts.Current], Read, cancellation);

    /// <summary>Adds an empty edition, which is to reflect the tenant's events up to that one.</summary>
    /// <returns>Null if the tenant has no events of its own, because it has been deleted.</returns>
    public static async Task<Edition?> BeginAsync(IQuerySession session, long sequence, CancellationToken cancellation)
    {
        const string LastOfStream = "select max(seq_id) from monitoring.mt_events where tenant_id = $1 and stream_id = $2 and seq_id <= $3";
        const string Insert = $"insert into {Table} (tenant_id, tenant, layout, state) values ($1, $2, $3, $4)";

        var tenant = session.TenantId;
        if (await session.ValueAsync<long?>(LastOfStream, [tenant, TenantEvent.Stream, sequence], cancellation) is not { } configuration)
            return null;

        var rates = await session.ValueAsync<long>(LastOfStream, [tenant, RateEvent.Stream, sequence], cancellation);
        var key = $"{tenant}/{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
        var edition = new Edition(key, EditionState.Reading, new(configuration, sequence, rates));
        await session.RunAsync(Insert, [key, tenant, Layouts.Current, edition.State.ToString()], cancellation);
        await TrySaveAsync(session, edition, cancellation);
        return edition;
    }

    /// <returns>False if it has been retired meanwhile, so that the transaction's work must not be committed.</returns>
    public static Task<bool> TrySaveAsync(IQuerySession session, Edition edition, CancellationToken cancellation)
    {
        const string Update = $"""
            update {Table} set state = $2, rules_sequence = $3, last_sequence = $4, rates_sequence = $5, stream_cursor = $6,
                worked_at = clock_timestamp(), scored_by = $7
            where tenant_id = $1 and state <> '{Retired}' returning true
            """;
        var position = edition.Position;
        object[] values =
        [
            edition.Key, edition.State.ToString(), position.ConfigurationSequence, position.LastSequence, position.RatesSequence,
            edition.Cursor, Node,
        ];
        return session.ValueAsync<bool>(Update, values, cancellation);
    }

    /// <summary>Gives up the edition that is being built for the session's tenant, if there is one.</summary>
    public static Task AbandonBuildAsync(IQuerySession session, CancellationToken cancellation) => session.RunAsync(
        $"update {Table} set state = '{Retired}' where tenant = $1 and {IsBeingBuilt}", [session.TenantId], cancellation);

    /// <summary>Deletes some of a retired edition's rows, and the edition itself once none is left.</summary>
    public static async Task DeletePieceAsync(IQuerySession session, Edition retired, CancellationToken cancellation)
    {
        const int RowsAtOnce = 2_000;
        foreach (var table in Contents)
        {
            var deleted = await session.ValueAsync<long>(
                $"""
                with gone as (
                    delete from {table} where ctid = any(array(select ctid from {table} where tenant_id = $1 limit {RowsAtOnce}))
                    returning true)
                select count(*) from gone
                """,
                [retired.Key], cancellation);
            if (deleted < RowsAtOnce)
                continue;

            await session.RunAsync($"update {Table} set worked_at = clock_timestamp() where tenant_id = $1", [retired.Key], cancellation);
            return;
        }

        await session.RunAsync($"delete from {Table} where tenant_id = $1", [retired.Key], cancellation);
    }

    /// <summary>Queues the deletion of all the tenant's editions, of every layout.</summary>
    public static void Erase(IDocumentSession session)
    {
        foreach (var table in Contents.Append(Table))
        {
            session.QueueSqlCommand(
                $"delete from {table} where tenant_id = any(array(select tenant_id from {Table} where tenant = ?))", session.TenantId);
        }
    }

    private static Edition Read(DbDataReader row)
    {
        var position = new TenantPosition(row.GetInt64(2), row.GetInt64(3), row.OrNull<long>(4));
        return new(row.GetString(0), Enum.Parse<EditionState>(row.GetString(1)), position, row.OrNull<string>(5) ?? "");
    }
}
