using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Flags;

/// <summary>An event about a flag of that period's statement. It changes no figure.</summary>
public abstract record FlagEvent(Quarter Period) : EnterpriseEvent;

/// <summary>A person has looked at the flag, and takes the figures as they are.</summary>
/// <param name="Fingerprint">That of the flag as it then was. Other figures give another, which this does not cover.</param>
public sealed record FlagAccepted(Quarter Period, FlagKind Kind, string Fingerprint, string Comment) : FlagEvent(Period)
{
    internal FlagKey Key => new(Kind, Period, Fingerprint);
}

/// <summary>The acceptance is taken back.</summary>
public sealed record FlagReopened(Quarter Period, FlagKind Kind, string Fingerprint) : FlagEvent(Period)
{
    internal FlagKey Key => new(Kind, Period, Fingerprint);
}

/// <summary>A scan found that restating or withdrawing the statement ended an alert.</summary>
/// <param name="RuleName">Null for an alert about a group, of which the enterprise's submitters may know nothing.</param>
/// <param name="OpenAt">The number of the enterprise's last event that the scan before had seen.</param>
public sealed record RevisionEndedAlert(Quarter Period, Guid Alert, string? RuleName, long OpenAt) : FlagEvent(Period);
