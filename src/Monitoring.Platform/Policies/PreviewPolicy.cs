using System.Text.Json;
using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Access;
using Monitoring.Platform.Api;
using Monitoring.Platform.Enterprises;
using Monitoring.Platform.History;
using Monitoring.Platform.Rules;
using Monitoring.Platform.Scoring;

namespace Monitoring.Platform.Policies;

/// <param name="Changes">From the policy of today's scores.</param>
/// <param name="Problems">What looks wrong, though it would be taken.</param>
public sealed record PolicyPreview(
    IReadOnlyList<PolicyChange> Changes, PolicyEffect Effect, PolicyWeights Weights, IReadOnlyList<Finding> Problems);

/// <summary>Scores the whole tenant under another policy, and stores nothing. It takes the body of a save as it is.</summary>
/// <param name="Version">The version that was edited, if it should be checked.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Skip)]
public sealed record PreviewPolicy(JsonElement? Policy, int? Version = null)
{
    public static async Task<Answer<PolicyPreview>> HandleAsync(
        PreviewPolicy command, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        var read = SavePolicy.Read(command.Policy);
        if (read.Failed)
            return read.Failure;

        await scores.CatchUpAsync(caller.Tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var engine = new Engine(read.Value.WithModelOf(snapshot.Engine.Policy), snapshot.Engine.HomeCurrency, snapshot.Engine.Benchmarks);
        var enterprises = await snapshot.EnterprisesAsync(new(), cancellation);
        var keys = (await snapshot.CohortsAsync(null, null, cancellation)).ConvertAll(cohort => cohort.Key);
        var before = await snapshot.ScoresAsync(keys, cancellation);

        var members = await EnterpriseStreams.SelectAsync(
            snapshot.Session, enterprises.Select(enterprise => enterprise.Code),
            (code, events) => engine.Prepare(EnterpriseStreams.Fold(code, Instant.After(snapshot.Sequence).Known(events)).ForScoring()),
            cancellation);
        var after = members.GroupBy(member => member.Key).AsParallel().Select(engine.Score).ToList();
        var latest = enterprises.Where(enterprise => enterprise is { Peer: false, Closed: false, Periods.Count: > 0 })
            .Select(enterprise => (enterprise.Code, enterprise.Periods[^1])).ToHashSet<(string, Quarter)>();
        Finding[] problems =
        [
            .. PolicyNotices.Stale(command.Version, snapshot.PolicyVersion), .. PolicyJson.Read(command.Policy!.Value).Findings,
            .. PolicyNotices.IdleRules(await Watch.LoadAsync(snapshot.Session, cancellation), engine),
            .. PolicyNotices.Unmatched(read.Value, enterprises),
        ];
        return new PolicyPreview(
            PolicyJson.Changes(snapshot.Engine.Policy, read.Value),
            PolicyEffect.Of(Rows(before), Rows(after), (code, period) => latest.Contains((code, period))),
            PolicyWeights.Of(read.Value), problems);
    }

    private static IEnumerable<ScoreRow> Rows(List<CohortScores> cohorts) =>
        cohorts.SelectMany(cohort => cohort.Enterprises.Select((_, index) => cohort.Row(index)));
}
