using System.Text.Json;
using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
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
    private const int EnterprisesAtOnce = 2_000;

    public static async Task<Answer<PolicyPreview>> HandleAsync(
        PreviewPolicy command, Requires<Can.Analyse> access, ScoreReader scores, CancellationToken cancellation)
    {
        var caller = access.Check();
        var read = SavePolicy.Read(command.Policy);
        if (read.Failed)
            return read.Failure;

        await scores.CatchUpAsync(caller.Tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var engine = new Engine(read.Value.WithModelOf(snapshot.Engine.Policy), snapshot.Engine.HomeCurrency, snapshot.Engine.Benchmarks);
        var enterprises = await snapshot.EnterprisesAsync(new(), cancellation);
        var keys = (await snapshot.CohortsAsync(null, null, cancellation)).ConvertAll(cohort => cohort.Key);
        var before = await snapshot.ScoresAsync(keys, cancellation);
        var after = await ScoreAsync(snapshot, enterprises, engine, cancellation);
        var latest = enterprises.Where(enterprise => enterprise is { Peer: false, Closed: false, Periods.Count: > 0 })
            .Select(enterprise => (enterprise.Code, enterprise.Periods[^1])).ToHashSet<(string, Quarter)>();
        Finding[] problems =
        [
            .. PolicyNotices.Stale(command.Version, snapshot.PolicyVersion), .. PolicyJson.Read(command.Policy!.Value).Findings,
            .. PolicyNotices.IdleRules(await AlertSettings.LoadAsync(snapshot.Session, cancellation), engine),
            .. PolicyNotices.Unmatched(read.Value, enterprises),
        ];
        return new PolicyPreview(
            PolicyJson.Changes(snapshot.Engine.Policy, read.Value),
            PolicyEffect.Of(Rows(before), Rows(after), (code, period) => latest.Contains((code, period))),
            PolicyWeights.Of(read.Value), problems);
    }

    /// <summary>A few sectors at a time, since members take many times the memory of their scores.</summary>
    private static async Task<List<CohortScores>> ScoreAsync(
        Snapshot snapshot, List<EnterpriseView> enterprises, Engine engine, CancellationToken cancellation)
    {
        var (scores, now) = (new List<CohortScores>(), AsOf.After(snapshot.Sequence));
        var sectors = enterprises.GroupBy(enterprise => engine.CohortOf(enterprise.Sector), enterprise => enterprise.Code);
        foreach (var bundle in sectors.InBatches(Enumerable.Count, EnterprisesAtOnce))
        {
            var members = await EnterpriseStreams.SelectAsync(
                snapshot.Session, bundle.SelectMany(codes => codes),
                (code, events) => engine.Prepare(EnterpriseStreams.Fold(code, now.Known(events)).ForScoring()), cancellation);
            scores.AddRange(members.GroupBy(member => member.Key).AsParallel().Select(engine.Score));
        }

        return scores;
    }

    private static IEnumerable<ScoreRow> Rows(List<CohortScores> cohorts) =>
        cohorts.SelectMany(cohort => cohort.Enterprises.Select((_, index) => cohort.Row(index)));
}
