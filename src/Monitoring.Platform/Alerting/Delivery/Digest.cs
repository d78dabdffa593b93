using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>One raising or resolution, in the words that e-mail will use.</summary>
/// <param name="Enterprise">Null if the alert is about a cohort.</param>
public sealed record DigestEntry(
    Guid Alert, DateTimeOffset At, bool Resolved, AlertSeverity Severity, string RuleName, string? Enterprise, string Who, string Story)
{
    internal static DigestEntry Of(Alert alert) => new(
        alert.Id, alert.Resolution?.At ?? alert.RaisedAt, alert.Resolution is not null,
        alert.Severity, alert.RuleName, alert.Enterprise, AlertWording.Who(alert), AlertWording.Story(alert));
}

/// <summary>Entries that were committed together, and wait for their subscriber's next digest.</summary>
public sealed record DigestPart(Guid Id, Guid Subscription, DateTimeOffset At, IReadOnlyList<DigestEntry> Entries);

/// <summary>All that one e-mail tells of. A test message has no entries.</summary>
internal sealed record Digest(IReadOnlyList<DigestEntry> Entries);
