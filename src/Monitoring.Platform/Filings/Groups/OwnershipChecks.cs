using Marten;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Groups;

/// <summary>What a member's ownership must be like.</summary>
internal static class OwnershipChecks
{
    /// <summary>The faults that show without the rest of the group.</summary>
    public static Failure? OfShape(Ownership ownership)
    {
        if (ownership.FirstQuarter > ownership.LastQuarter)
            return Failure.Invalid("last_quarter", "membership-ends-first", "The last quarter in the group is before the first.");
        if (ownership.Links.DistinctBy(link => link.From).Count() < ownership.Links.Count)
            return Failure.Invalid("links", "ownership-links-doubled", "Two owners or stakes start in the same quarter.");
        return ownership.Links.Select(link => OfStake(link.Stake, link.Owner is not null)).FirstOrDefault(fault => fault is not null);
    }

    public static Failure? OfStake(decimal stake, bool hasOwner)
    {
        if (stake is <= 0 or > 1)
            return Failure.Invalid("stake", "stake-out-of-range", "A stake must be above 0 and at most 1, which is 100%.");
        if (stake < 1 && !hasOwner)
            return Failure.Invalid("stake", "stake-without-owner", "A stake needs an owner. A member with none is wholly the group's.");
        return null;
    }

    /// <summary>The faults of a member's new ownership among the others'. The session must hold the group's lock.</summary>
    public static async Task<Failure?> InGroupAsync(
        IQuerySession session, string group, GroupState state, string member, Ownership next, CancellationToken cancellation)
    {
        // A link that stays as it was may name an owner that has left. That must not keep a later link from being added.
        var addedLinks = next.Links.Except(state.OwnershipOf(member).Links);
        foreach (var owner in addedLinks.Select(link => link.Owner).OfType<string>().Distinct())
        {
            if (owner == member)
                return Failure.Invalid("owner", "owner-is-itself", "An enterprise cannot own itself.");
            if (!await IsMemberAsync(session, group, owner, cancellation))
                return Failure.Invalid("owner", "owner-not-member", $"The owner must be a member of '{group}', and '{owner}' is not.");
        }

        return OwnershipCircle.Through(member, state.Ownerships.SetItem(member, next)) is { } circle ? Refusal(circle) : null;
    }

    public static async Task<bool> IsMemberAsync(IQuerySession session, string group, string code, CancellationToken cancellation)
    {
        if (Labels.CheckCode(code) is not null)
            return false;
        var enterprise = await EnterpriseStreams.LoadAsync(session, code, cancellation);
        return enterprise.Description.Group == group;
    }

    private static Failure Refusal(OwnershipCircle circle)
    {
        var chain = MessageArgument.List(circle.Members, " → ");
        var message = circle.From is { } start
            ? UserMessage.Of("ownership-circle-from", $"From {start} the owners would form a circle, each owned by the next: {chain}.")
            : UserMessage.Of("ownership-circle", $"The owners would form a circle, each owned by the next: {chain}.");
        return Failure.Invalid("owner", message);
    }
}
