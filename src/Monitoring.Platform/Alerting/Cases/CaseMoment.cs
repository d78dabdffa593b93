using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>What a case's view depends on besides its events and its subject.</summary>
/// <param name="OwnerIds">Of those who can own cases. Null in the past, since who belongs to the tenant is not kept as events.</param>
internal sealed record CaseMoment(DateTimeOffset Time, HashSet<string>? OwnerIds)
{
    private readonly DateOnly today = Case.DayOf(Time);

    public bool IsGone(Author? owner) => owner is not null && OwnerIds?.Contains(owner.Id) == false;

    public bool IsUnassigned(in CaseHead head) => head.Owner is null || IsGone(head.Owner);

    public bool IsOverdue(in CaseHead head) => head.IsOpen && head.Due < today;
}
