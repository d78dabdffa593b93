namespace Monitoring.Platform.Alerting.Scans;

public enum ScanStatus
{
    Done,

    /// <summary>Nothing has changed since the last scan, and no deadline has passed.</summary>
    Unchanged,

    /// <summary>An import is under way, and half-loaded cohorts must raise nothing. The scheduled scan will follow it.</summary>
    Waiting,
}

public sealed record ScanResult(ScanStatus Status, int Raised = 0, int Resolved = 0)
{
    /// <inheritdoc cref="EndingFlags.HasFlagged"/>
    internal bool HasFlagged { get; init; }
}
