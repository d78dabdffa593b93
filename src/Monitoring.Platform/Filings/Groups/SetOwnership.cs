using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Groups;

/// <summary>One member's whole ownership. It replaces what was set before.</summary>
/// <param name="Links">Who owns it from which quarter. Before the first link, it is wholly the group's.</param>
/// <param name="FirstQuarter">Unless set, it belongs from its first statement.</param>
/// <param name="LastQuarter">Unless set, it belongs until it is closed.</param>
/// <param name="Version">In a request, the version that was read: the change is refused if someone has saved another since.</param>
public sealed record MemberOwnership(
    IReadOnlyList<OwnershipLink> Links, Quarter? FirstQuarter = null, Quarter? LastQuarter = null, long? Version = null)
{
    internal static MemberOwnership Of(GroupState state, string member)
    {
        var ownership = state.OwnershipOf(member);
        var version = state.OwnershipEdits.GetValueOrDefault(member)?.Version ?? 0;
        return new MemberOwnership(ownership.Links, ownership.FirstQuarter, ownership.LastQuarter, version);
    }
}

public static class SetOwnership
{
    /// <param name="wait">Answer only when the group's statement reflects it.</param>
    public static async Task<Answer<MemberOwnership>> HandleAsync(
        string group, string code, MemberOwnership body, Requires<Can.Analyse> access, IDocumentStore store,
        IScoringProgress progress, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        if (body.Links is null || body.Links.Any(link => link is null))
            return Failure.Invalid("links", "ownership-links-missing", "links must be a list of owners and stakes. It may be empty.");

        var links = body.Links.Select(link => link with { Owner = Labels.Tidy(link.Owner) });
        var given = new Ownership([.. links], body.FirstQuarter, body.LastQuarter);
        if (OwnershipChecks.OfShape(given) is { } fault)
            return fault;

        var saved = await RecordAsync(group, code, given.WithLinks(given.Links), body.Version, caller, store, cancellation);
        if (saved.Failed)
            return saved.Failure;

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return MemberOwnership.Of(saved.Value, code);
    }

    private static async Task<Answer<GroupState>> RecordAsync(
        string group, string code, Ownership next, long? edited, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(caller.Tenant);
        await session.BeginWriteAsync(cancellation);
        if (!await OwnershipChecks.IsMemberAsync(session, group, code, cancellation))
            return GroupFailures.NoSuchMember;

        // This comes before the check of the version, so that a client can repeat a request whose answer was lost.
        var writer = await GroupWriter.LockAsync(session, group, cancellation);
        if (next == writer.State.OwnershipOf(code))
            return writer.State;

        var refusal = GroupEdit.Conflict(writer.State.OwnershipEdits.GetValueOrDefault(code), edited)
            ?? await OwnershipChecks.InGroupAsync(session, group, writer.State, code, next, cancellation);
        if (refusal is not null)
            return refusal;
        return await writer.CommitAsync(new OwnershipSet(code, next) { By = caller.Author }, cancellation);
    }
}
