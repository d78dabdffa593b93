namespace Monitoring.Platform.Alerting.Scans;

/// <summary>What a tenant's last whole scan saw, so that the next can tell whether there is anything to do, and why.</summary>
/// <param name="Id">The tenant's.</param>
/// <param name="Scores">The sequence number of the last event that its scores reflected.</param>
/// <param name="Watch">The version of its rules, calendar and mutes.</param>
/// <param name="NextDeadline">When time alone will next change something.</param>
public sealed record ScanMark(string Id, long Scores = 0, long Watch = 0, DateTimeOffset? NextDeadline = null);
