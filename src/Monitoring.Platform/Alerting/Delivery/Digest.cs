using System.Text.Json;
using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>One change of an alert, in the words that the digest will use.</summary>
/// <param name="Enterprise">Null if the alert is about a cohort or a group.</param>
/// <param name="Subject">The name of the enterprise, group or cohort.</param>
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

    /// <summary>Null in an entry that release 0.1.0 wrote.</summary>
    public string? Cohort { get; init; }

    /// <summary>Null unless the alert is about a group.</summary>
    public string? Group { get; init; }

    /// <summary>Null unless the alert is about a cell of the review.</summary>
    public ReviewCell? Cell { get; init; }

    /// <summary>Null unless the alert is about a covenant.</summary>
    public Guid? Covenant { get; init; }

    /// <summary>The subject's, when the digest was made.</summary>
    public double? MoneyAtRisk { get; init; }

    /// <summary>How many of a cohort's or group's members that sum leaves out.</summary>
    public int MembersLeftOut { get; init; }

    /// <summary>The enterprise's grade by the rating, when the digest was made.</summary>
    public string? Grade { get; init; }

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
        Cohort = alert.Cohort,
        Group = alert.Group,
        Cell = alert.Cell,
        Covenant = alert.Evidence.Covenant?.Id,
    };

    internal DigestEntry WithRisk(SubjectRisks risks, bool withMoney)
    {
        var subject = CaseSubject.Of(Enterprise, Cohort ?? "", Group, Cell);
        var total = withMoney ? risks.TotalOf(subject) : null;
        return this with
        {
            MoneyAtRisk = total?.MoneyAtRisk,
            MembersLeftOut = total?.LeftOut ?? 0,
            Grade = risks.OfEnterprise(subject)?.Rating.Grade,
        };
    }
}

/// <summary>Entries that were committed together, and wait for their subscriber's next digest.</summary>
public sealed record DigestPart(Guid Id, Guid Subscription, DateTimeOffset At, IReadOnlyList<DigestEntry> Entries);

/// <summary>The payload of one digest message. A test message has no entries.</summary>
internal sealed record Digest(IReadOnlyList<DigestEntry> Entries)
{
    /// <summary>How many subjects an e-mail describes. It only counts the rest.</summary>
    public const int MaxLeading = 10;

    /// <summary>A message is made and sent in memory, so a digest of a whole country's alerts goes out as several.</summary>
    public const int MaxEntries = 20_000;

    /// <summary>False if the subscriber may not know the money at risk, or the digest was made without scores.</summary>
    public bool ShowsMoney { get; init; }

    public static Digest In(OutgoingMessage message) => JsonSerializer.Deserialize<Digest>(message.Payload, PublicJson.Options)!;

    /// <summary>
    /// Each subject's entries, oldest first. The greatest money at risk leads, but a subject whose alerts were only resolved needs no
    /// work, and comes after all the others.
    /// </summary>
    public List<List<DigestEntry>> BySubject() =>
    [
        .. Entries
            .GroupBy(entry => (entry.Enterprise, entry.Cell, Sector: entry.Enterprise is null ? entry.Subject : null))
            .Select(entries => entries.ToList())
            .OrderBy(entries => entries.TrueForAll(entry => entry.Resolved))
            .ThenByDescending(entries => entries[^1].MoneyAtRisk)
            .ThenByDescending(entries => entries.Max(entry => entry.Severity))
            .ThenBy(entries => entries[^1].Subject, StringComparer.Ordinal),
    ];
}
