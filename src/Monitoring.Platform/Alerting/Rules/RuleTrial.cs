using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

/// <param name="Enterprise">Null if the alert would be about the cohort, or about a group.</param>
/// <param name="Resolved">Null if it would still be open.</param>
public sealed record TrialAlert(string? Enterprise, string? Name, string Cohort, Quarter Raised, Quarter? Resolved)
{
    /// <summary>Left out unless the alert would be about a group.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Group { get; init; }

    /// <summary>Left out unless the alert would be about a cell of the review.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReviewCell? Cell { get; init; }

    /// <summary>Left out unless the alert would be about a covenant.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CovenantEvidence? Covenant { get; init; }

    /// <summary>For a covenant: its test in the quarter of the raising. Otherwise left out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CovenantResult? Test { get; init; }
}

public sealed record TrialPeriod(Quarter Period, int Alerts);

/// <summary>What a rule would have raised if the quarters had been scanned one after another, on today's scores.</summary>
/// <param name="InScope">The enterprises, groups, cohorts, cells or covenants that it covers.</param>
/// <param name="Subjects">Those of them that it would have alerted on.</param>
/// <param name="RaisedNow">The alerts that the next scan would raise if this were saved as a new rule.</param>
/// <param name="Items">The latest 1,000.</param>
public sealed record RuleTrial(
    int Alerts, int InScope, int Subjects, int RaisedNow, IReadOnlyList<TrialPeriod> ByPeriod, IReadOnlyList<TrialAlert> Items)
{
    /// <summary>The alerts that the next scan would raise if this were saved. A subject with an open alert gets no second one.</summary>
    public int WouldRaise { get; init; }

    /// <summary>The rule's open alerts that the next scan would resolve if this were saved.</summary>
    public int WouldResolve { get; init; }

    /// <summary>The rule's open alerts that would stay open.</summary>
    public int WouldKeepOpen { get; init; }

    public static async Task<Answer<RuleTrial>> RunAsync(
        RuleBody body, Requires<Can.ReadPeers> access, IDocumentStore store, ScoreReader scores, GroupReader groups,
        CovenantReader covenants, ScoreIndexCache indexes, TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        await scores.CatchUpAsync(caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(store, caller.Tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);

        var answer = body.ToRule(body.Id ?? "trial", alertSettings.Find(body.Id ?? ""), snapshot.Engine);
        if (answer.Failed)
            return answer.Failure;

        // The history is that of the rule when it is on, whereas the effect of saving depends on whether it is.
        var rule = answer.Value with { Enabled = true };
        if (alertSettings.WhyIdle(rule, snapshot.Engine) is { } idle)
            return Failure.Invalid("condition", idle);

        var now = clock.GetUtcNow();
        var effect = await SavingEffect.StartAsync(snapshot.Session, answer.Value, alertSettings, now, cancellation);
        var today = DateOnly.FromDateTime(now.UtcDateTime);
        var replay = new RuleReplay(rule, snapshot, effect);
        if (rule.IsAboutCovenants)
        {
            await replay.AddCovenantsAsync(covenants, cancellation);
        }
        else if (rule.IsAboutCells)
        {
            await replay.AddCellsAsync(await indexes.OfAsync(snapshot, cancellation), cancellation);
        }
        else if (rule.LooksAhead)
        {
            var scenario = await RuleScenario.FindAsync(snapshot.Session, rule, cancellation);
            if (scenario.Failed)
                return scenario.Failure;
            var indexed = await indexes.OfAsync(snapshot, cancellation);
            await replay.AddYearsAheadAsync(scenario.Value.Scenario, indexed, groups, cancellation);
        }
        else
        {
            await replay.AddScoresAsync(groups, alertSettings.Calendar, today, cancellation);
        }
        return replay.Summarise() with { WouldRaise = effect.Raised, WouldResolve = effect.Resolved, WouldKeepOpen = effect.KeptOpen };
    }
}
