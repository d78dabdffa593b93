using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Groups;

/// <summary>Differs between two snapshots whenever a group's members, their statements or the group's own events do.</summary>
/// <param name="Members">Their number, which shows that one has left.</param>
/// <param name="MembersChangedAt">The latest sequence number at which a member's row was written.</param>
/// <param name="Events">The number of the group's own events that the snapshot reflects.</param>
internal sealed record GroupStamp(string Name, int Members, long MembersChangedAt, long Events)
{
    private static readonly string Query = $"""
        select group_name, count(*)::integer, max(changed_at), coalesce((
            select max(version) from monitoring.mt_events where tenant_id = $1 and stream_id = $2 || group_name and seq_id <= $3), 0)
        from {EnterpriseRows.Table}
        where tenant_id = {EditionRows.InForce} and group_name is not null and ($4::text is null or group_name = $4)
        group by group_name
        """;

    /// <summary>In the order of their names.</summary>
    /// <param name="live">A snapshot of the present.</param>
    /// <param name="group">Null for every group.</param>
    public static async Task<List<GroupStamp>> ReadAsync(Snapshot live, string? group, CancellationToken cancellation)
    {
        var stamps = await live.Session.RowsAsync(
            Query,
            [live.Session.TenantId, GroupState.StreamPrefix, live.Sequence, group],
            row => new GroupStamp(row.GetString(0), row.GetInt32(1), row.GetInt64(2), row.GetInt64(3)),
            cancellation);
        return [.. stamps.OrderBy(stamp => stamp.Name, StringComparer.Ordinal)];
    }
}
