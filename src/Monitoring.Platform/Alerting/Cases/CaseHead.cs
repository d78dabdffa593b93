using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>What a list needs of a case to filter, count and sort it.</summary>
/// <param name="changedAt">The number of the write that its row is from. See <see cref="CaseRows.LastChangeAsync"/>.</param>
internal sealed class CaseHead(Case state, long changedAt)
{
    /// <summary>This object, its subject, and the reference to it.</summary>
    private const int FixedBytes = 120;

    /// <summary>Where its enterprise was last found.</summary>
    private int slot;

    public static Comparer<CaseHead> BySubject { get; } = Comparer<CaseHead>.Create((left, right) =>
    {
        var byId = string.CompareOrdinal(left.Subject.Id, right.Subject.Id);
        return byId != 0 ? byId : (int)left.Subject.Kind - (int)right.Subject.Kind;
    });

    public Guid Id { get; } = state.Id;

    public CaseSubject Subject { get; } = state.Subject;

    public bool IsOpen { get; } = state.IsOpen;

    public Author? Owner { get; } = state.Owner;

    public DateOnly? Due { get; } = state.Due;

    public long ChangedAt => changedAt;

    public long Bytes => FixedBytes + Footprint.Of(Subject.Id) + Footprint.Of(Owner?.Id) + Footprint.Of(Owner?.Name);

    /// <summary>For a case about an enterprise. Null if that has no statement.</summary>
    public LatestRow? RowIn(LatestScores latest) => latest.Find(Subject.Id, ref slot);
}
