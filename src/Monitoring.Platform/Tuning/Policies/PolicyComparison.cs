using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Tuning.Policies;

/// <summary>Scores a tenant under a proposed engine, a few cohorts at a time, and compares each score with the snapshot's.</summary>
/// <param name="membersAtOnce">A policy may draw a cohort that is larger. That one is read several times, for some quarters each.</param>
internal sealed class PolicyComparison(Snapshot snapshot, Engine proposed, int membersAtOnce = 200_000)
{
    private readonly PolicyEffectTally tally = new();

    /// <summary>Those of all the enterprises, once they have been compared.</summary>
    public HashSet<string?> Sectors { get; } = [];

    public async Task<PolicyEffect> RunAsync(CancellationToken cancellation)
    {
        var streams = await CohortStreams.FindAsync(snapshot.Session, proposed, cancellation);
        var present = await snapshot.CohortsAsync(cohorts: null, period: null, cancellation);
        var periods = present.Select(cohort => cohort.Period).Distinct().ToList();
        var parts = streams.BatchesOf(streams.Cohorts).SelectMany(batch => PartsOf(batch, periods)).ToList();

        var progress = CohortStreams.ProgressOf(parts.ConvertAll(part => part.Batch));
        foreach (var part in parts)
            await CompareAsync(part, progress, cancellation);
        return tally.Result();
    }

    /// <summary>The quarters are dealt out in turn, because neighbouring ones are about equally full.</summary>
    private IEnumerable<Part> PartsOf(CohortBatch batch, List<Quarter> periods)
    {
        var count = Math.Min(1 + (batch.Events / membersAtOnce), Math.Max(1, periods.Count));
        return Enumerable.Range(0, count).Select(part => new Part(batch, [.. periods.Where((_, index) => index % count == part)]));
    }

    private async Task CompareAsync(Part part, ProgressCount progress, CancellationToken cancellation)
    {
        var enterprises = await part.Batch.SelectAsync(snapshot, state => PrepareIfIn(part, state), progress, cancellation);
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

    private IEnumerable<Prepared> PrepareIfIn(Part part, EnterpriseState state)
    {
        var enterprise = state.ForScoring();
        if (!part.Batch.Cohorts.Contains(proposed.CohortIdOf(enterprise)))
            return [];

        var latest = state.Description is { Peer: false, Closed: false } ? state.Ledger.Latest?.Period : null;
        var members = Array.FindAll(proposed.Prepare(enterprise), member => part.Periods.Contains(member.Key.Period));
        return [new Prepared(state.Code, state.Sector, snapshot.Engine.CohortIdOf(enterprise), latest, members)];
    }

    private sealed record Part(CohortBatch Batch, HashSet<Quarter> Periods);

    private sealed record Prepared(string Code, string? Sector, CohortId PresentCohort, Quarter? LatestIfWatched, Member[] Members);
}
