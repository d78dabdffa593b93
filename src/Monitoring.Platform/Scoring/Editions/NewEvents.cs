using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Rates;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Editions;

/// <summary>Where one event stands, without its data.</summary>
/// <param name="Cause">The trace of the request that stored it, if that was recorded.</param>
internal sealed record EventHead(long Sequence, string Stream, long Version, Guid Id, string? Cause);

/// <summary>The next events of one tenant that scores depend on.</summary>
/// <param name="Heads">Oldest first.</param>
/// <param name="Through">The sequence number up to which they are all that there are.</param>
internal sealed record NewEvents(List<EventHead> Heads, long Through)
{
    /// <summary>"offset 0" keeps PostgreSQL to the range of numbers. With stale statistics it might read the whole tenant.</summary>
    private const string Query = $"""
        select seq_id, stream_id, version, id, causation_id from (
            select seq_id, stream_id, version, id, causation_id, tenant_id from monitoring.mt_events
            where seq_id > $2 and seq_id <= $3 order by seq_id offset 0) recorded
        where tenant_id = $1 and {DueRows.IsScored} order by seq_id limit $4
        """;

    public bool Reconfigures => Heads.Exists(head => head.Stream == TenantEvent.Stream);

    /// <summary>The sequence number of the last change of exchange rates among them, if there is one.</summary>
    public long? RatesSequence => Heads.FindLast(head => head.Stream == RateEvent.Stream)?.Sequence;

    /// <summary>Each stream that they belong to, with its number of events after them.</summary>
    public List<StreamSize> Streams { get; } = [.. Heads.GroupBy(head => head.Stream, (_, heads) => SizeAfter(heads.Last()))];

    public static async Task<NewEvents> ReadAsync(IQuerySession session, long after, long upTo, int limit, CancellationToken cancellation)
    {
        var heads = await session.RowsAsync(
            Query, [session.TenantId, after, upTo, limit],
            row => new EventHead(row.GetInt64(0), row.GetString(1), row.GetInt64(2), row.GetGuid(3), row.OrNull<string>(4)),
            cancellation);
        return new NewEvents(heads, heads.Count < limit ? upTo : heads[^1].Sequence);
    }

    private static StreamSize SizeAfter(EventHead last) => new(last.Stream, (int)last.Version, last.Id);
}

/// <param name="Events">How many it holds.</param>
/// <param name="LastId">The id of the last of those, if that is known.</param>
internal sealed record StreamSize(string Key, int Events, Guid? LastId = null);
