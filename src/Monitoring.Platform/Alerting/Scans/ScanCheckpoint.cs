using System.Text.Json.Serialization;

namespace Monitoring.Platform.Alerting.Scans;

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

    internal bool IsUpToDate(
        long scores, long settingsVersion, long roundVersion, long covenantsVersion, long scenariosVersion, DateTimeOffset now) =>
        ScoresSequence == scores
        && SettingsVersion == settingsVersion
        && RoundVersion == roundVersion
        && CovenantsVersion == covenantsVersion
        && ScenariosVersion == scenariosVersion
        && (NextDeadline is null || now < NextDeadline);
}
