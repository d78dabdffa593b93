using System.Text.Json;
using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tuning.Policies;

/// <summary>The answer of <c>GET /policy</c> can be edited and sent back as it is: its other fields are passed over.</summary>
/// <param name="Version">The version that was edited.</param>
/// <param name="Policy">The whole policy. A field that is left out goes back to its default.</param>
/// <param name="Comment">Why it is changed.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Skip)]
public sealed record SavePolicy(int? Version, JsonElement? Policy, string? Comment = null)
{
    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<PolicyView>> HandleAsync(
        SavePolicy command, Requires<Can.Administer> access, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        if (command.Version is not { } edited)
            return Failure.Invalid("version", "policy-version-missing", "version must be given: that of the policy which you edited.");
        var read = Read(command.Policy);
        if (read.Failed)
            return read.Failure;

        var answer = await ChangeAsync(_ => read.Value, edited, command.Comment, caller, store, cancellation);
        if (answer.Failed)
            return answer;

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        await using var session = store.QuerySession(caller.Tenant);
        var events = await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation);
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        var idle = PolicyNotices.IdleRules(alertSettings, ScoringConfiguration.Of(events).Engine);
        return answer.Value with { Problems = [.. answer.Value.Problems, .. idle] };
    }

    internal static Answer<Policy> Read(JsonElement? json)
    {
        if (json is not { ValueKind: JsonValueKind.Object } given)
            return Failure.Invalid("policy", "policy-object-missing", "policy must be given, as an object. {} is the defaults.");
        var read = PolicyJson.Read(given);
        return read.IsRefused ? Failure.Invalid(read.Findings) : read.Value;
    }

    /// <param name="change">From the latest policy to the new one.</param>
    /// <param name="edited">The version that must still be the latest; null for a change that suits any.</param>
    internal static async Task<Answer<PolicyView>> ChangeAsync(
        Func<Policy, Policy> change, int? edited, string? comment, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        if (Labels.CheckLength("comment", comment) is { } tooLong)
            return Failure.Invalid([tooLong]);

        await using var writer = await TenantWriter.BeginAsync(store, caller.Tenant, cancellation);
        var versions = PolicyQueries.VersionsIn(writer.Events);
        var latest = PolicyQueries.ViewOf(versions, versions.Count - 1);
        var read = Read(PolicyJson.ToElement(change(latest.Policy)));
        if (read.Failed)
            return read.Failure;

        // This comes before the check of the version, so that a client can repeat a request whose answer was lost.
        if (PolicyJson.Changes(latest.Policy, read.Value).Count == 0)
            return latest;
        if (edited is not null && edited != latest.Version)
        {
            return Failure.Conflict(
                "policy-save-stale",
                $"You edited version {edited}, but the policy is at version {latest.Version}, saved by {latest.Saved.By.Name}. "
                + $"Nothing was changed. Get the policy again, and make your change there.");
        }

        var changed = new PolicyChanged(PolicyJson.Write(read.Value), Labels.Tidy(comment)) { By = caller.Author };
        await writer.CommitAsync(changed, cancellation);
        return PolicyQueries.ViewOf(PolicyQueries.VersionsIn(writer.Events), versions.Count);
    }
}
