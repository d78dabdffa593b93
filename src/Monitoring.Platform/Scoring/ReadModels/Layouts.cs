using System.Security.Cryptography;
using System.Text;
using Marten;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>
/// The layouts of the releases that have started on a database. Read models store values by position, so a release can read only its
/// own. Each keeps its own editions, and so nodes of the release before go on answering during an upgrade.
/// </summary>
internal static class Layouts
{
    private const string Table = "monitoring.read_models";

    /// <summary>Raise this when the projection starts to store something else.</summary>
    private const int Revision = 6;

    /// <summary>How long the editions of an earlier release are kept for its nodes.</summary>
    public static readonly TimeSpan LongestUpgrade = TimeSpan.FromDays(1);

    /// <summary>A digest of what this release's read models hold.</summary>
    public static string Current { get; } = DigestOf($"{Revision};{new Engine(Policy.Default, "XXX").Layout}");

    /// <summary>Only release 0.1.0 uses <c>whole_at</c> and <c>generation</c>. Its row has no <c>started_at</c>.</summary>
    public static void Declare(StoreOptions store) =>
        store.AddTable("read_models", ["layout text"], "whole_at bigint", "generation uuid", "started_at timestamptz");

    public static Task RecordAsync(IQuerySession session, CancellationToken cancellation) => session.RunAsync(
        $"insert into {Table} (layout, started_at) values ($1, now()) on conflict do nothing", [Current], cancellation);

    /// <summary>
    /// Retires the editions of the releases before this one. Their rows in this table go too, which makes such a release build its
    /// scores again if it is ever started again.
    /// </summary>
    /// <param name="after">How long this release must have run.</param>
    public static Task RetireEarlierAsync(IQuerySession session, TimeSpan after, CancellationToken cancellation)
    {
        const string Retire = $"""
            with earlier as (
                delete from {Table} as other using {Table} as own
                where own.layout = $1 and own.started_at <= now() - $2 and coalesce(other.started_at, '-infinity') < own.started_at
                returning other.layout, other.started_at)
            update {EditionRows.Table} as edition set state = '{EditionRows.Retired}', tenant = coalesce(tenant, tenant_id)
            where exists (select from earlier where layout = edition.layout or (started_at is null and edition.layout is null))
            """;
        return session.RunAsync(Retire, [Current, after], cancellation);
    }

    private static string DigestOf(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
