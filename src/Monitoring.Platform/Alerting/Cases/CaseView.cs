using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>A case as the API, the pages and webhooks show it. Its rating and money are those of now, or of <c>as_of</c>.</summary>
public record CaseView
{
    public required Guid Id { get; init; }

    public required SubjectKind Kind { get; init; }

    /// <summary>Null if the case is about a group or a cohort.</summary>
    public string? Enterprise { get; init; }

    public string? Name { get; init; }

    public string? Sector { get; init; }

    /// <summary>The cohort that the case is about, or that its enterprise is in.</summary>
    public string? Cohort { get; init; }

    /// <summary>The group that the case is about, or that its enterprise is in.</summary>
    public string? Group { get; init; }

    /// <summary>Left out unless the case is about a cell of the review.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReviewCell? Cell { get; init; }

    public required CaseStatus Status { get; init; }

    /// <summary>Null while it is open.</summary>
    public CaseOutcome? Outcome { get; init; }

    public Author? Owner { get; init; }

    /// <summary>Whether its owner has left the tenant, or may no longer work on cases. The case then counts as unassigned.</summary>
    public bool OwnerGone { get; init; }

    public DateOnly? Due { get; init; }

    public bool Overdue { get; init; }

    /// <summary>Null unless it is muted.</summary>
    public DateTimeOffset? MutedUntil { get; init; }

    /// <summary>The subject's open alerts, the most severe first.</summary>
    public required IReadOnlyList<CaseAlert> Alerts { get; init; }

    /// <summary>In the tenant's currency, and null if it is unknown. For a group or cohort, the sum over its watched members.</summary>
    public double? MoneyAtRisk { get; init; }

    public double? Exposure { get; init; }

    /// <summary>How many members the sum leaves out, because their money at risk is unknown.</summary>
    public int MembersLeftOut { get; init; }

    /// <summary>The first 20 of them. Null if there is none.</summary>
    public IReadOnlyList<LeftOutEnterprise>? LeftOutEnterprises { get; init; }

    /// <summary>The quarter of the enterprise's or the group's latest statement, which the rating is for.</summary>
    public Quarter? Period { get; init; }

    public Mark? Rating { get; init; }

    public double? ChanceOfFailure { get; init; }

    /// <summary>The kinds of the open flags that the enterprise's rating rests on.</summary>
    public IReadOnlyList<FlagKind> Flags { get; init; } = [];

    public CaseComment? LastComment { get; init; }

    /// <summary>When it was last opened or reopened.</summary>
    public required DateTimeOffset OpenedAt { get; init; }

    public DateTimeOffset? ClosedAt { get; init; }

    /// <summary>The number of its events.</summary>
    public required long Version { get; init; }

    [JsonIgnore]
    public CaseSubject Subject => CaseSubject.Of(Enterprise, Cohort ?? "", Kind == SubjectKind.Group ? Group : null, Cell);

    [JsonIgnore]
    public bool IsUnassigned => Owner is null || OwnerGone;
}

/// <summary>A case with its thread.</summary>
public sealed record CaseDetail : CaseView
{
    [SetsRequiredMembers]
    internal CaseDetail(CaseView view, IReadOnlyList<IEvent> events)
        : base(view)
    {
        Comments = [.. events.Select(recorded => recorded.Data).OfType<CaseCommented>().Select(CaseComment.Of)];
        Thread = [.. events.Select(ThreadEntry.Of)];
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<CaseComment> Comments { get; }

    /// <summary>Everything that has happened to the case, comments included, oldest first.</summary>
    public IReadOnlyList<ThreadEntry> Thread { get; }
}
