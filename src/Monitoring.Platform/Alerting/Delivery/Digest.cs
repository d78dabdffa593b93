using System.Text.Json.Serialization;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>One raising or resolution, in the words that the digest will use.</summary>
/// <param name="Enterprise">Null if the alert is about a cohort.</param>
/// <param name="Subject">The name of the enterprise or cohort.</param>
public sealed record DigestEntry(
    Guid Alert,
    DateTimeOffset At,
    bool Resolved,
    AlertSeverity Severity,
    string RuleName,
    string? Enterprise,
    [property: JsonPropertyName("who")] string Subject,
    [property: JsonPropertyName("story")] string Description)
{
    internal static DigestEntry Of(Alert alert) => new(
        alert.Id,
        At: alert.Resolution?.At ?? alert.RaisedAt,
        Resolved: alert.Resolution is not null,
        alert.Severity,
        alert.RuleName,
        alert.Enterprise,
        AlertWording.Subject(alert),
        AlertWording.Description(alert));
}

/// <summary>Entries that were committed together, and wait for their subscriber's next digest.</summary>
public sealed record DigestPart(Guid Id, Guid Subscription, DateTimeOffset At, IReadOnlyList<DigestEntry> Entries);

/// <summary>The payload of one digest message. A test message has no entries.</summary>
internal sealed record Digest(IReadOnlyList<DigestEntry> Entries);
