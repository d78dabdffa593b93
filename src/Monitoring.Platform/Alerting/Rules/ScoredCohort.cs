using System.Runtime.CompilerServices;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>One cohort through all its quarters, as rules look at it.</summary>
/// <param name="Quarters">Oldest first.</param>
/// <param name="Watched">Its enterprises that are neither peers nor closed, with or without statements.</param>
/// <param name="Rows">Their scores by code, oldest first.</param>
internal sealed record ScoredCohort(
    string Id, IReadOnlyList<CohortScores> Quarters, IReadOnlyList<EnterpriseView> Watched, IReadOnlyDictionary<string, ScoreRow[]> Rows)
{
    /// <summary>Each cohort that has a watched enterprise, one at a time, so that a tenant's scores are never whole in memory.</summary>
    public static async IAsyncEnumerable<ScoredCohort> AllAsync(
        Snapshot snapshot, bool withRatios, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var keys = (await snapshot.CohortsAsync(null, null, cancellation)).ToLookup(size => size.Cohort, size => size.Key);
        foreach (var watched in (await snapshot.EnterprisesAsync(new(Peer: false, Closed: false), cancellation)).GroupBy(row => row.Cohort))
        {
            var quarters = await snapshot.ScoresAsync([.. keys[watched.Key]], cancellation);
            var members = withRatios
                ? (await snapshot.MembersAsync([.. keys[watched.Key]], cancellation))
                    .ToDictionary(member => (member.Enterprise, member.Key.Period))
                : null;
            var byPeriod = quarters.ToDictionary(scores => scores.Key.Period);
            yield return new(watched.Key, quarters, [.. watched], watched.ToDictionary(
                enterprise => enterprise.Code,
                enterprise => enterprise.Periods.Select(period => byPeriod[period])
                    .Select(scores => scores.Row(scores.IndexOf(enterprise.Code), members?[(enterprise.Code, scores.Key.Period)]))
                    .ToArray()));
        }
    }

    /// <summary>The enterprises with a statement that the rule covers. If it is about cohorts, one null, provided it covers any.</summary>
    public IEnumerable<EnterpriseView?> SubjectsOf(Rule rule)
    {
        var covered = Watched.Where(enterprise => enterprise.Periods.Count > 0 && rule.Scope.Covers(enterprise));
        return rule.IsAboutCohorts ? covered.Take(1).Select(_ => (EnterpriseView?)null) : covered;
    }

    /// <param name="subject">Null for the cohort itself.</param>
    public IEnumerable<Quarter> PeriodsOf(EnterpriseView? subject) => subject?.Periods ?? Quarters.Select(scores => scores.Key.Period);
}
