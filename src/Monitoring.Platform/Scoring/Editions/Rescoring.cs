using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Editions;

/// <summary>What members are made from: the events up to a sequence number, and the engine of that time.</summary>
internal sealed record MemberBasis(long Sequence, Engine Engine);

/// <summary>
/// Changes one edition within one transaction. It first recomputes enterprises, as often as it is asked to. Then it rescores each cohort
/// and quarter whose members changed, once. It computes from the streams, so a rebuild gives the same result.
/// </summary>
/// <param name="cache">Null for bulk work.</param>
internal sealed class Rescoring(IQuerySession session, string edition, BlockCache? cache)
{
    /// <summary>This bounds the memory that rescoring many cohorts takes.</summary>
    public const int MembersAtOnce = 10_000;

    private readonly MemberStore store = new(session, edition, cache);
    private readonly HashSet<CohortKey> changedCohorts = [];

    /// <summary>The number of members in the cohorts that have changed.</summary>
    public int MembersToRescore => changedCohorts.Sum(store.SizeOf);

    /// <param name="streams">Each enterprise's events, oldest first. Those after <paramref name="after"/> are left for later.</param>
    /// <param name="before">What the edition has reflected so far. Null if it has none of these enterprises.</param>
    public async Task RecomputeAsync(
        ILookup<string, IEvent> streams, MemberBasis? before, MemberBasis after, CancellationToken cancellation)
    {
        var changes = new MemberChanges();
        var rows = new List<EnterpriseState>();
        var replacedCodes = new List<string>();
        foreach (var stream in streams)
        {
            var former = EnterpriseStreams.Fold(stream.Key, stream.TakeWhile(recorded => recorded.Sequence <= before?.Sequence));
            var state = stream
                .Where(recorded => recorded.Version > former.Version && recorded.Sequence <= after.Sequence)
                .Aggregate(former, (folded, recorded) => folded.ApplyStored(recorded));
            if (!state.IsRegistered)
                continue;

            // Making the stored members again costs less than finding them in their blocks.
            var stored = former.IsRegistered ? before!.Engine.Prepare(former.ForScoring()) : [];
            changes.Compare(stored, after.Engine.Prepare(state.ForScoring()));
            rows.Add(state);
            if (former.IsRegistered)
                replacedCodes.Add(state.Code);
        }

        await EnterpriseRows.DeleteAsync(session, edition, replacedCodes, cancellation);
        await EnterpriseRows.InsertAsync(session, edition, rows, after.Engine, after.Sequence, cancellation);
        await store.ApplyAsync(changes, cancellation);
        changedCohorts.UnionWith(changes.ByCohort.Keys);
    }

    public async Task RescoreChangedAsync(MemberBasis basis, CancellationToken cancellation)
    {
        foreach (var keys in changedCohorts.InBatches(store.SizeOf, MembersAtOnce))
            await ScoreAsync(keys, basis, cancellation);
        changedCohorts.Clear();
    }

    public async Task ScoreAsync(List<CohortKey> keys, MemberBasis basis, CancellationToken cancellation)
    {
        var membersByCohort = await store.MembersAsync(keys, cancellation);
        var scores = membersByCohort.Values.Select(basis.Engine.Score).ToList();
        await CohortRows.DeleteAsync(session, edition, keys, cancellation);
        await CohortRows.InsertAsync(session, edition, scores, basis.Engine, basis.Sequence, cancellation);
    }
}
