using System.Text.Json;
using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>One change of an alert, in the words that the digest will use.</summary>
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
    public bool Worsened { get; init; }

    internal AlertChange Change => this switch
    {
        { Resolved: true } => AlertChange.Resolved,
        { Worsened: true } => AlertChange.Worsened,
        _ => AlertChange.Raised,
    };

    internal Topic Topic => new(Alert, Enterprise, IsEnd: Resolved);

    internal static DigestEntry Of(Alert alert, AlertChange change) => new(
        alert.Id,
        alert.TimeOf(change),
        Resolved: change == AlertChange.Resolved,
        alert.Severity,
        alert.RuleName,
        alert.Enterprise,
        AlertWording.Subject(alert),
        AlertWording.Description(alert, change))
    {
        Worsened = change == AlertChange.Worsened,
    };
}

/// <summary>Entries that were committed together, and wait for their subscriber's next digest.</summary>
public sealed record DigestPart(Guid Id, Guid Subscription, DateTimeOffset At, IReadOnlyList<DigestEntry> Entries);

/// <summary>The payload of one digest message. A test message has no entries.</summary>
internal sealed record Digest(IReadOnlyList<DigestEntry> Entries)
{
    public static Digest In(OutgoingMessage message) => JsonSerializer.Deserialize<Digest>(message.Payload, PublicJson.Options)!;
}
