using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Core.Heavy;

public enum HeavyStatus
{
    Waiting,
    Running,

    /// <summary>It has been cancelled, and has not stopped yet.</summary>
    Cancelling,
}

/// <summary>A request that waits or runs in this node's queue.</summary>
/// <param name="Place">While it waits: 1 if it is the next to start. Another tenant's later request may still come before it.</param>
/// <param name="Step">Null until it reports any progress.</param>
/// <param name="Progress">The share of that step that is done, from 0 to 1.</param>
public sealed record HeavyRequest(
    Guid Id, HeavyKind Kind, HeavyStatus Status, int? Place, HeavyStep? Step, double? Progress, Author By, DateTimeOffset ReceivedAt,
    DateTimeOffset? StartedAt)
{
    /// <summary>Those that run come first. A submitter sees only its own.</summary>
    public static Page<HeavyRequest> List([AsParameters] Paging paging, Requires<Can.Read> access, HeavyQueue queue)
    {
        var caller = access.Check();
        var visible = queue.List().Where(entry => MaySee(caller, entry.Work)).OrderBy(entry => entry.Place ?? 0);
        return paging.Slice(visible.Select(entry => entry.Work.ViewAt(entry.Place)));
    }

    /// <summary>Anyone may cancel their own, and an admin may cancel anyone's. The request that is cancelled answers 409.</summary>
    public static async Task<Answer<Done>> CancelAsync(Guid id, Requires<Can.Read> access, HeavyQueue queue)
    {
        var caller = access.Check();
        var work = queue.List().Select(entry => entry.Work).FirstOrDefault(work => work.Id == id && MaySee(caller, work));
        if (work is null)
            return Failure.NotFound("heavy-request-not-found", "No such request waits or runs on this node. It may have ended.");
        if (!IsOwn(caller, work) && !caller.Role.Has(Permission.Administer))
            return Failure.Forbidden("heavy-request-of-another", "Only an admin may cancel someone else's request.");

        await work.CancelAsync(caller.Author);
        return Done.Value;
    }

    private static bool MaySee(Caller caller, HeavyWork work)
    {
        // A request may outlive its tenant, whose id another may take. A job has no incarnation, because the deletion waits for it.
        var isOfSameIncarnation = work.Caller.Incarnation == caller.Incarnation || work.Caller.Incarnation == Guid.Empty;
        return work.Tenant == caller.Tenant && isOfSameIncarnation && (IsOwn(caller, work) || caller.Role.Has(Permission.ReadPeers));
    }

    private static bool IsOwn(Caller caller, HeavyWork work) => work.Caller.Author.Id == caller.Author.Id;
}
