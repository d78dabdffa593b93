using System.Runtime.CompilerServices;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>One cohort's scores in all its quarters, in the form that rules are evaluated on.</summary>
/// <param name="Quarters">Oldest first.</param>
/// <param name="Watched">Its enterprises that are neither peer-only nor closed, with or without statements.</param>
/// <param name="Rows">The scores of each watched enterprise, by its code, oldest first.</param>
internal sealed record ScoredCohort(
    CohortId Id,
    IReadOnlyList<CohortScores> Quarters,
    IReadOnlyList<EnterpriseView> Watched,
    IReadOnlyDictionary<string, ScoreRow[]> Rows)
{
    /// <summary>The groups that its watched enterprises are in.</summary>
    public IEnumerable<string> Groups => Watched.Select(enterprise => enterprise.Group).OfType<string>();

    /// <summary>Each cohort that has a watched enterprise, one at a time, so that a tenant's scores are never all in memory.</summary>
    /// <param name="withRatios">Whether to load each member's ratios too, which only some conditions need.</param>
    public static async IAsyncEnumerable<ScoredCohort> AllAsync(
        Snapshot snapshot, bool withRatios, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var sizes = await snapshot.CohortsAsync(null, null, cancellation);
        var watched = await snapshot.EnterprisesAsync(new(Peer: false, Closed: false), cancellation);
        await foreach (var cohort in OfAsync(snapshot, sizes, watched, withRatios, cancellation))
            yield return cohort;
    }

    /// <summary>The cohorts of those enterprises, one at a time.</summary>
    /// <param name="sizes">Every cohort and quarter of the snapshot, by period.</param>
    /// <param name="watched">All the watched enterprises of those cohorts.</param>
    public static async IAsyncEnumerable<ScoredCohort> OfAsync(
        Snapshot snapshot, IEnumerable<CohortSize> sizes, IEnumerable<EnterpriseView> watched, bool withRatios,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var keysByCohort = sizes.ToLookup(size => size.Cohort, size => size.Key);
        foreach (var cohort in watched.GroupBy(enterprise => enterprise.Cohort))
        {
            CohortKey[] keys = [.. keysByCohort[cohort.Key]];
            yield return await LoadAsync(snapshot, new CohortId(cohort.Key), keys, [.. cohort], withRatios, cancellation);
        }
    }

    /// <summary>
    /// The enterprises that have a statement and that the rule covers. For a rule about cohorts it is a single null, which stands
    /// for the cohort itself, provided that the rule covers any of them. A rule that reads no scores has none.
    /// </summary>
    public IEnumerable<EnterpriseView?> SubjectsOf(Rule rule)
    {
        if (!rule.ReadsScores)
            return [];

        var covered = Watched.Where(enterprise => enterprise.Periods.Count > 0 && rule.Covers(enterprise));
        if (!rule.IsAboutCohorts)
            return covered;
        return covered.Any() ? [null] : [];
    }

    /// <param name="subject">Null for the cohort itself.</param>
    public IEnumerable<Quarter> PeriodsOf(EnterpriseView? subject) => subject?.Periods ?? Quarters.Select(scores => scores.Key.Period);

    /// <param name="subject">Null for the cohort itself.</param>
    /// <param name="open">The subject's open alert by the gauge's rule, if it has one.</param>
    public Readings Read(Gauge gauge, EnterpriseView? subject, Alert? open = null)
    {
        if (subject is null)
            return gauge.Read(Quarters);
        return gauge.Read(Rows[subject.Code], open?.Evidence.MethodsAtCrisis);
    }

    private static async Task<ScoredCohort> LoadAsync(
        Snapshot snapshot, CohortId id, CohortKey[] keys, EnterpriseView[] watched, bool withRatios, CancellationToken cancellation)
    {
        var quarters = await snapshot.ScoresAsync(keys, cancellation);
        var scoresByPeriod = quarters.ToDictionary(scores => scores.Key.Period);
        var members = withRatios ? await snapshot.MembersAsync(keys, cancellation) : null;
        var memberByPeriod = members?.ToDictionary(member => (member.Enterprise, member.Key.Period));

        var rows = watched.ToDictionary(
            enterprise => enterprise.Code,
            enterprise => enterprise.Periods.Select(period => RowOf(enterprise.Code, period)).ToArray());
        return new(id, quarters, watched, rows);

        ScoreRow RowOf(string code, Quarter period)
        {
            var scores = scoresByPeriod[period];
            return scores.Row(scores.IndexOf(code), memberByPeriod?[(code, period)]);
        }
    }
}
