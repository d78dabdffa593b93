using System.Data.Common;
using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Rounds;

namespace Monitoring.Platform.Filings.Proposals;

/// <summary>An open proposal, without its figures.</summary>
/// <param name="Number">The place of its last event in its stream.</param>
/// <param name="By">Who proposed it or, if it is returned, who returned it.</param>
/// <param name="Comment">Why it was returned.</param>
internal sealed record ProposalSummary(
    string Enterprise, Quarter Period, ProposalStatus Status, bool IsWithdrawal, long Number, Author By, string? Comment);

/// <summary>Reads and appends to the streams of proposals. A stream is written only under its enterprise's lock.</summary>
internal static class ProposalStreams
{
    public const string Prefix = "proposal/";

    // An approval that scores do not reflect yet is passed over if $4 is set, so that a statement is never seen as neither pending nor
    // filed. The lateral join makes PostgreSQL look up each stream, where it would otherwise read all the tenant's events.
    private const string SelectOpen = $"""
        select streams.id, last.period, last.type, last.version, last.data -> 'by' ->> 'id', last.data -> 'by' ->> 'name',
            last.data ->> 'comment'
        from monitoring.mt_streams streams, lateral (
            select distinct on (1) data ->> 'period' as period, type, version, data from monitoring.mt_events
            where tenant_id = $1 and stream_id = streams.id and timestamp <= $3
                and ($4::bigint is null or seq_id <= $4 or type <> '{ProposalEventNames.Approved}')
            order by 1, version desc) last
        where streams.tenant_id = $1 and starts_with(streams.id, '{Prefix}') and ($2::text[] is null or streams.id = any($2))
            and last.type in (
                '{ProposalEventNames.StatementProposed}', '{ProposalEventNames.WithdrawalProposed}', '{ProposalEventNames.Returned}')
        """;

    public static string KeyOf(string code) => Prefix + code;

    public static bool IsKey(string stream) => stream.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>Each enterprise's events by its code, oldest first.</summary>
    public static async Task<ILookup<string, IEvent>> EventsAsync(
        IQuerySession session, FilingRound round, IEnumerable<string> codes, CancellationToken cancellation)
    {
        string[] keys = round.MayHaveProposals ? [.. codes.Select(KeyOf)] : [];
        var events = await Streams.ReadAsync(session, keys, cancellation);
        return events.ToLookup(recorded => recorded.StreamKey![Prefix.Length..]);
    }

    public static async Task<EnterpriseProposals> LoadAsync(
        IQuerySession session, string code, CancellationToken cancellation, AsOf? asOf = null)
    {
        var round = await FilingRound.LoadAsync(session, asOf, cancellation);
        var streams = await EventsAsync(session, round, [code], cancellation);
        return new(round, asOf?.Known(streams[code]) ?? streams[code]);
    }

    /// <summary>The tenant's open proposals, in no order.</summary>
    /// <param name="codes">Null for all enterprises.</param>
    /// <param name="scoredUpTo">If set, a proposal that was approved after this event still counts as pending.</param>
    public static async Task<List<ProposalSummary>> OpenAsync(
        IQuerySession session, FilingRound round, string[]? codes, AsOf? asOf, long? scoredUpTo, CancellationToken cancellation)
    {
        if (!round.MayHaveProposals)
            return [];

        var keys = codes?.Select(KeyOf).ToArray();
        var until = (asOf ?? AsOf.Latest).Time.ToUniversalTime();
        return await session.RowsAsync(SelectOpen, [session.TenantId, keys, until, scoredUpTo], ReadSummary, cancellation);
    }

    /// <summary>A number that grows with every event of the round and of its proposals.</summary>
    public static async Task<long> VersionAsync(IQuerySession session, FilingRound round, CancellationToken cancellation)
    {
        const string Query =
            $"select coalesce(sum(version), 0)::bigint from monitoring.mt_streams where tenant_id = $1 and starts_with(id, '{Prefix}')";
        var proposalEvents = round.MayHaveProposals ? await session.ValueAsync<long>(Query, [session.TenantId], cancellation) : 0;
        return round.Version + proposalEvents;
    }

    /// <summary>Call this once for each enterprise, after appending the enterprise's own events.</summary>
    public static IReadOnlyList<IEvent> AppendProposals(this EnterpriseWriter writer, string code, IReadOnlyList<ProposalEvent> added) =>
        added.Count == 0 ? [] : writer.Session.Events.Append(KeyOf(code), added).Events;

    private static ProposalSummary ReadSummary(DbDataReader row)
    {
        var type = row.GetString(2);
        var status = type == ProposalEventNames.Returned ? ProposalStatus.Returned : ProposalStatus.Pending;
        return new(
            row.GetString(0)[Prefix.Length..], Quarter.Parse(row.GetString(1)), status, type == ProposalEventNames.WithdrawalProposed,
            row.GetInt64(3), new Author(row.GetString(4), row.GetString(5)), row.OrNull<string>(6));
    }
}
