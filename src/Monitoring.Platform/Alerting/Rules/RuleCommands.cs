using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

public static class RuleCommands
{
    private const int MaxRules = 200;

    private static readonly Failure NoSuchRule = Failure.NotFound("rule-not-found", "There is no such rule.");

    public static async Task<Page<RuleView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, IDocumentStore store, ScoreReader scores,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        var engine = await scores.LatestEngineAsync(caller.Tenant, cancellation);

        var views = new List<RuleView>();
        foreach (var versioned in alertSettings.Rules)
            views.Add(await RuleView.OfAsync(session, versioned.Rule, alertSettings, engine, cancellation));
        return paging.Slice(views);
    }

    public static async Task<Answer<RuleView>> GetAsync(
        string id, Requires<Can.ReadPeers> access, IDocumentStore store, ScoreReader scores,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        if (alertSettings.Find(id) is not { } rule)
            return NoSuchRule;

        var engine = await scores.LatestEngineAsync(caller.Tenant, cancellation);
        return await RuleView.OfAsync(session, rule, alertSettings, engine, cancellation);
    }

    public static Task<Answer<RuleView>> CreateAsync(
        RuleBody body, Requires<Can.Analyse> access, IDocumentStore store, ScoreReader scores,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        return SaveAsync(body.Id, body, isNew: true, caller, store, scores, cancellation);
    }

    public static async Task<Answer<RuleView>> ChangeAsync(
        string id, RuleBody body, Requires<Can.Analyse> access, IDocumentStore store, ScoreReader scores,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        if (body.Id is not null && body.Id != id)
            return Failure.Invalid("id", "rule-id-fixed", "A rule's id cannot change.");
        return await SaveAsync(id, body, isNew: false, caller, store, scores, cancellation);
    }

    /// <param name="version">The version that was seen. Without it, any version is deleted.</param>
    public static async Task<Answer<Done>> DeleteAsync(
        string id, Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation, long? version = null)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);
        if (alertSettings.Find(id) is null)
        {
            var isRepeat = version is not null && alertSettings.RuleEdits.ContainsKey(id);
            return isRepeat ? Done.Value : NoSuchRule;
        }

        if (EditConflicts.OfRule(alertSettings, id, version) is { } conflict)
            return conflict;

        await alertSettings.RecordAsync(alertLock.Session, new RuleDeleted(id) { By = caller.Author }, cancellation);
        return Done.Value;
    }

    private static async Task<Answer<RuleView>> SaveAsync(
        string? id, RuleBody body, bool isNew, Caller caller, IDocumentStore store, ScoreReader scores, CancellationToken cancellation)
    {
        var engine = await scores.LatestEngineAsync(caller.Tenant, cancellation);
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);
        var current = isNew ? null : alertSettings.Find(id!);
        var conflict = isNew ? null : EditConflicts.OfRule(alertSettings, id!, body.Version);
        if (!isNew && current is null)
            return conflict ?? NoSuchRule;
        if (isNew && !alertSettings.IsFreeId(id ?? ""))
            return Failure.Conflict("rule-already-exists", $"There is already a rule '{id}'.");
        if (isNew && alertSettings.Rules.Count(versioned => !alertSettings.IsOffered(versioned.Rule)) >= MaxRules)
            return Failure.Conflict("too-many-rules", $"A tenant may have {MaxRules} rules at most.");

        var rule = body.ToRule(id, current, engine);
        if (rule.Failed)
            return rule.Failure;

        // A scenario is removed under the same lock, so it cannot go between this check and the saving.
        if (body.Condition?.Scenario is not null)
        {
            var scenario = await RuleScenario.FindAsync(alertLock.Session, rule.Value, cancellation);
            if (scenario.Failed)
                return scenario.Failure;
        }

        // A change that changes nothing is no conflict, so that a client can repeat a request whose answer was lost.
        if (!SameContent.Of(rule.Value, current))
        {
            if (conflict is not null)
                return conflict;

            var saved = new RuleSaved(rule.Value) { By = caller.Author };
            alertSettings = await alertSettings.RecordAsync(alertLock.Session, saved, cancellation);
        }

        return await RuleView.OfAsync(alertLock.Session, rule.Value, alertSettings, engine, cancellation);
    }
}
