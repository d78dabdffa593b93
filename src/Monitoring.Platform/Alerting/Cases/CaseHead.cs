using System.Runtime.CompilerServices;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>What a list needs of a case to filter, count and sort it. It is a struct, so that a tenant's lie together in memory.</summary>
/// <param name="changedAt">The number of the write that its row is from. See <see cref="CaseRows.LastChangeAsync"/>.</param>
internal struct CaseHead(Case state, long changedAt)
{
    /// <summary>Where its enterprise was last found. Any value is safe, and the right one saves a search.</summary>
    private int slot;

    public static Comparer<CaseHead> BySubject { get; } = Comparer<CaseHead>.Create((left, right) =>
    {
        var byId = string.CompareOrdinal(left.SubjectId, right.SubjectId);
        return byId != 0 ? byId : (int)left.Kind - (int)right.Kind;
    });

    public Guid Id { get; } = state.Id;

    public SubjectKind Kind { get; } = state.Subject.Kind;

    public string SubjectId { get; private set; } = state.Subject.Id;

    public readonly CaseSubject Subject => new(Kind, SubjectId);

    public bool IsOpen { get; } = state.IsOpen;

    public Author? Owner { get; } = state.Owner;

    public DateOnly? Due { get; } = state.Due;

    public long ChangedAt { get; } = changedAt;

    public readonly long Bytes => Unsafe.SizeOf<CaseHead>() + Footprint.Of(SubjectId) + Footprint.Of(Owner?.Id) + Footprint.Of(Owner?.Name);

    /// <summary>
    /// The row of its enterprise, or null if that has no statement. It notes the row's slot and takes over its equal code, so that the
    /// next time compares two references. Requests may do this at once, since neither changes what the head means.
    /// </summary>
    public LatestRow? RowIn(LatestScores latest)
    {
        if (latest.At(slot) is { } guessed && ReferenceEquals(guessed.Code, SubjectId))
            return guessed;
        if (latest.Find(SubjectId) is not { } found)
            return null;

        slot = found.Slot;
        SubjectId = found.Code;
        return found;
    }
}
