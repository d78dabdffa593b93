using System.Text.Json.Serialization;
using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Scans;

/// <param name="Members">Summed over its quarters.</param>
public sealed record CohortCount(string Cohort, int Members);

/// <summary>What a tenant's last complete scan saw, so that the next can tell whether there is anything to do, and why.</summary>
/// <param name="Id">The tenant's id.</param>
/// <param name="ScoresSequence">The sequence number of the last event that its scores reflected.</param>
/// <param name="SettingsVersion">The version of its rules, calendar and mutes.</param>
/// <param name="NextDeadline">When the passing of time alone will next change something.</param>
public sealed record ScanCheckpoint(
    string Id,
    [property: JsonPropertyName("scores")] long ScoresSequence = 0,
    [property: JsonPropertyName("watch")] long SettingsVersion = 0,
    DateTimeOffset? NextDeadline = null)
{
    /// <summary>False if release 0.1.0 made the scan, which did not record who was told of which alert.</summary>
    public bool HasRecipients { get; init; }

    /// <summary>False until the cases are in step with the alerts of that scan. Release 0.1.0 and a restore leave it false.</summary>
    public bool CasesAreCurrent { get; init; }

    /// <summary>The version of the filing round and its proposals, since a statement that waits for approval is not overdue.</summary>
    public long RoundVersion { get; init; }

    /// <summary>The version of its covenants and waivers.</summary>
    public long CovenantsVersion { get; init; }

    /// <summary>The version of its scenarios. It is kept up only while a rule looks ahead.</summary>
    public long ScenariosVersion { get; init; }

    /// <summary>When a scan last evaluated every cohort. Release 0.1.0 and a restore leave it null.</summary>
    public DateTimeOffset? WholeScanAt { get; init; }

    /// <summary>When the next statement becomes overdue.</summary>
    public DateTimeOffset? NextOverdue { get; init; }

    /// <summary>A cohort that loses a whole quarter has no row left to say so, but its count differs.</summary>
    public IReadOnlyList<CohortCount> Cohorts { get; init; } = [];

    /// <summary>Is new each time that a command asks for a scan. A scan that is under way then knows to leave the request.</summary>
    public Guid? LastRequest { get; init; }

    /// <param name="current">What a scan would see now.</param>
    internal bool IsUpToDate(ScanCheckpoint current, DateTimeOffset now) =>
        ScoresSequence == current.ScoresSequence
        && SettingsVersion == current.SettingsVersion
        && RoundVersion == current.RoundVersion
        && CovenantsVersion == current.CovenantsVersion
        && ScenariosVersion == current.ScenariosVersion
        && (NextDeadline is null || now < NextDeadline);

    /// <summary>The keys of the streams with that prefix that have had an event since the scores of this scan.</summary>
    internal Task<List<string>> StreamsChangedSinceAsync(IQuerySession session, string prefix, CancellationToken cancellation) =>
        session.RowsAsync(
            "select distinct stream_id from monitoring.mt_events where seq_id > $1 and tenant_id = $2 and starts_with(stream_id, $3)",
            [ScoresSequence, Id, prefix], row => row.GetString(0), cancellation);
}
