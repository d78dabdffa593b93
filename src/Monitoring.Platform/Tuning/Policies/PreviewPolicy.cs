using System.Text.Json;
using System.Text.Json.Serialization;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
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
        var comparison = new PolicyComparison(snapshot, proposed);
        var effect = await comparison.RunAsync(cancellation);

        var namedCodes = policy.DynamicNormative.Normatives.Select(normative => normative.Enterprise).OfType<string>();
        var named = await snapshot.EnterprisesAsync(new EnterpriseFilter([.. namedCodes]), cancellation);

        var alertSettings = await AlertSettings.LoadAsync(snapshot.Session, cancellation);
        Finding[] problems =
        [
            .. PolicyNotices.StaleVersion(command.Version, snapshot.PolicyVersion),
            .. PolicyJson.Read(command.Policy!.Value).Findings,
            .. PolicyNotices.IdleRules(alertSettings, proposed),
            .. PolicyNotices.Unmatched(policy, comparison.Sectors, named),
        ];
        return new PolicyPreview(PolicyJson.Changes(current.Policy, policy), effect, PolicyWeights.Of(policy), problems);
    }
}
