using System.Text.Json;
using System.Text.Json.Serialization;
using JasperFx.Events;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Tuning.Policies;

/// <param name="Changes">From the policy of today's scores.</param>
/// <param name="Problems">What looks wrong, though it would be taken.</param>
public sealed record PolicyPreview(
    IReadOnlyList<PolicyChange> Changes, PolicyEffect Effect, PolicyWeights Weights, IReadOnlyList<Finding> Problems);

/// <summary>Scores the whole tenant under another policy, and stores nothing. It takes the body of a save as it is.</summary>
/// <param name="Version">The version that was edited, if it should be checked.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Skip)]
public sealed record PreviewPolicy(JsonElement? Policy, int? Version = null)
{
    private const int EnterprisesPerRead = 2_000;

    public static async Task<Answer<PolicyPreview>> HandleAsync(
        PreviewPolicy command, Requires<Can.Analyse> access, ScoreReader scores, CancellationToken cancellation)
    {
        var caller = access.Check();
        var read = SavePolicy.Read(command.Policy);
        if (read.Failed)
            return read.Failure;

        await scores.CatchUpAsync(caller.Tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var policy = read.Value;
        var current = snapshot.Engine;
        var proposed = new Engine(policy.WithModelOf(current.Policy), current.HomeCurrency, current.Benchmarks).WithRates(current.Rates);
        var enterprises = await snapshot.EnterprisesAsync(new EnterpriseFilter(), cancellation);
        var effect = await EffectAsync(snapshot, enterprises, proposed, cancellation);

        var alertSettings = await AlertSettings.LoadAsync(snapshot.Session, cancellation);
        Finding[] problems =
        [
            .. PolicyNotices.StaleVersion(command.Version, snapshot.PolicyVersion),
            .. PolicyJson.Read(command.Policy!.Value).Findings,
            .. PolicyNotices.IdleRules(alertSettings, proposed),
            .. PolicyNotices.Unmatched(policy, enterprises),
        ];
        return new PolicyPreview(PolicyJson.Changes(current.Policy, policy), effect, PolicyWeights.Of(policy), problems);
    }

    private static async Task<PolicyEffect> EffectAsync(
        Snapshot snapshot, List<EnterpriseView> enterprises, Engine proposed, CancellationToken cancellation)
    {
        var sizes = await snapshot.CohortsAsync(null, null, cancellation);
        var before = await snapshot.ScoresAsync(sizes.ConvertAll(size => size.Key), cancellation);
        var after = await ScoreAsync(snapshot, enterprises, proposed, cancellation);
        var latestOfWatched = enterprises
            .Where(enterprise => enterprise is { Peer: false, Closed: false, Periods.Count: > 0 })
            .Select(enterprise => (enterprise.Code, enterprise.Periods[^1]))
            .ToHashSet();
        return PolicyEffect.Of(RowsOf(before), RowsOf(after), (code, period) => latestOfWatched.Contains((code, period)));
    }

    /// <summary>Scores a few cohorts at a time, since members take many times the memory of their scores.</summary>
    private static async Task<List<CohortScores>> ScoreAsync(
        Snapshot snapshot, List<EnterpriseView> enterprises, Engine engine, CancellationToken cancellation)
    {
        var scores = new List<CohortScores>();
        var codesByCohort = enterprises.GroupBy(enterprise => engine.ParseCohort(enterprise.Sector), enterprise => enterprise.Code);
        foreach (var cohorts in codesByCohort.InBatches(Enumerable.Count, EnterprisesPerRead))
        {
            var codes = cohorts.SelectMany(cohort => cohort);
            var members = await EnterpriseStreams.SelectAsync(snapshot.Session, codes, MembersOf, cancellation);
            scores.AddRange(members.GroupBy(member => member.Key).AsParallel().Select(engine.Score));
        }

        return scores;

        Member[] MembersOf(string code, IEnumerable<IEvent> events)
        {
            var projected = AsOf.After(snapshot.Sequence).Known(events);
            return engine.Prepare(EnterpriseStreams.Fold(code, projected).ForScoring());
        }
    }

    private static IEnumerable<ScoreRow> RowsOf(List<CohortScores> cohorts) =>
        cohorts.SelectMany(cohort => cohort.Enterprises.Select((_, index) => cohort.Row(index)));
}
