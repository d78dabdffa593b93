using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Groups;

/// <summary>The part of <see cref="DescribeEnterprise"/> that is stored with the enterprise's group.</summary>
internal sealed record OwnershipPatch(string? Owner, decimal? Stake, Quarter? OwnedFrom, string? FirstQuarter, string? LastQuarter)
{
    private bool IsEmpty => this is { Owner: null, Stake: null, OwnedFrom: null, FirstQuarter: null, LastQuarter: null };

    /// <summary>Locks the group, and appends the change to the session if there is one.</summary>
    /// <param name="group">The enterprise's, once the rest of the request is applied.</param>
    /// <returns>Why it is refused, or null.</returns>
    public async Task<Failure?> AppendAsync(
        IDocumentSession session, string? group, string member, Author author, CancellationToken cancellation)
    {
        if (IsEmpty)
            return null;
        if (group is null)
            return Failure.Invalid("group", "ownership-needs-group", "Only a member of a group has an owner. Give it a group first.");

        var writer = await GroupWriter.LockAsync(session, group, cancellation);
        var current = writer.State.OwnershipOf(member);
        var next = AppliedTo(current);
        if (next.Failed)
            return next.Failure;
        if (next.Value == current)
            return null;

        var refusal = await OwnershipChecks.InGroupAsync(session, group, writer.State, member, next.Value, cancellation);
        if (refusal is null)
            writer.Append(new OwnershipSet(member, next.Value) { By = author });
        return refusal;
    }

    private Answer<Ownership> AppliedTo(Ownership current)
    {
        var changesLink = Owner is not null || Stake is not null;
        if (OwnedFrom is not null && !changesLink)
            return Failure.Invalid("owned_from", "owned-from-alone", "Say what changes from that quarter: give an owner or a stake.");
        if (!TryRead(FirstQuarter, current.FirstQuarter, out var first))
            return NotAQuarter("first_quarter");
        if (!TryRead(LastQuarter, current.LastQuarter, out var last))
            return NotAQuarter("last_quarter");

        var owner = Owner?.Trim();
        if (Stake is { } stake && OwnershipChecks.OfStake(stake, owner is null ? HasOwner(current) : owner.Length > 0) is { } badStake)
            return badStake;

        var linked = changesLink ? current.With(OwnedFrom, owner, Stake) : current;
        var next = linked with { FirstQuarter = first, LastQuarter = last };
        return OwnershipChecks.OfShape(next) is { } fault ? fault : next;
    }

    private bool HasOwner(Ownership current) =>
        OwnedFrom is { } start ? current.LinkAt(start).Owner is not null : current.Links.Any(link => link.Owner is not null);

    /// <summary>Null keeps the current quarter, and empty text clears it.</summary>
    private static bool TryRead(string? text, Quarter? current, out Quarter? quarter)
    {
        quarter = text is null ? current : null;
        if (!Quarter.TryParse(text, out var given))
            return string.IsNullOrEmpty(text);
        quarter = given;
        return true;
    }

    private static Failure NotAQuarter(string field) =>
        Failure.Invalid(field, "membership-not-a-quarter", $"{field} must be a quarter such as 2024Q1, or empty text to clear it.");
}
