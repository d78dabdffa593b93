using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Tuning.Policies;

/// <summary>Scores a tenant under a proposed engine, a few cohorts at a time, and compares each score with the snapshot's.</summary>
internal sealed class PolicyComparison(Snapshot snapshot, Engine proposed)
{
    private readonly PolicyEffectTally tally = new();

    /// <summary>Those of all the enterprises, once they have been compared.</summary>
    public HashSet<string?> Sectors { get; } = [];

    public async Task<PolicyEffect> RunAsync(CancellationToken cancellation)
    {
        var streams = await CohortStreams.FindAsync(snapshot.Session, proposed, cancellation);
        var batches = streams.BatchesOf(streams.Cohorts);
        var progress = CohortStreams.ProgressOf(batches);
        foreach (var batch in batches)
            await CompareAsync(batch, progress, cancellation);
        return tally.Result();
    }

    private async Task CompareAsync(CohortBatch batch, ProgressCount progress, CancellationToken cancellation)
    {
        var enterprises = await batch.SelectAsync(snapshot, state => PrepareIfIn(batch, state), progress, cancellation);
        Sectors.UnionWith(enterprises.Select(enterprise => enterprise.Sector));

        var byCode = enterprises.ToDictionary(enterprise => enterprise.Code);
        foreach (var quarter in enterprises.SelectMany(enterprise => enterprise.Members).GroupBy(member => member.Key.Period))
        {
            // The proposed policy may draw the cohorts otherwise, so each enterprise says where its present score is.
            var keys = quarter.Select(member => new CohortKey(byCode[member.Enterprise].PresentCohort, quarter.Key)).ToHashSet();
            var present = await snapshot.ScoresAsync(keys, cancellation);
            var presentById = present.ToDictionary(cohort => cohort.Key.Id);
            foreach (var after in quarter.GroupBy(member => member.Key).Select(proposed.Score))
            {
                foreach (var (index, code) in after.Enterprises.Index())
                {
                    var enterprise = byCode[code];
                    var before = presentById[enterprise.PresentCohort];
                    tally.Add(before.Row(before.IndexOf(code)), after.Row(index), isLatest: enterprise.LatestIfWatched == quarter.Key);
                }
            }
        }
    }

    private IEnumerable<Prepared> PrepareIfIn(CohortBatch batch, EnterpriseState state)
    {
        var enterprise = state.ForScoring();
        if (!batch.Cohorts.Contains(proposed.CohortIdOf(enterprise)))
            return [];

        var latest = state.Description is { Peer: false, Closed: false } ? state.Ledger.Latest?.Period : null;
        return [new Prepared(state.Code, state.Sector, snapshot.Engine.CohortIdOf(enterprise), latest, proposed.Prepare(enterprise))];
    }

    private sealed record Prepared(string Code, string? Sector, CohortId PresentCohort, Quarter? LatestIfWatched, Member[] Members);
}
