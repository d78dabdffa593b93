using System.Text.Json;
using Marten;
using Monitoring.Analysis.Scenarios;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Scenarios;

namespace Monitoring.Platform.Tuning.Scenarios;

/// <summary>Rules run on scenarios, so each command holds the <see cref="AlertLock"/>, and no scan sees one change under it.</summary>
public static class ScenarioCommands
{
    private const int MostScenarios = 200;

    /// <param name="scenario">The shocks and assumptions by id, with an optional name, sectors and enterprises.</param>
    /// <param name="version">The version that was edited, or 0 for a scenario that must be new. Without it, any is replaced.</param>
    public static async Task<Answer<ScenarioView>> SaveAsync(
        string id, JsonElement scenario, Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation,
        long? version = null)
    {
        var caller = access.Check();
        if (!Identifier.IsValid(id))
            return Identifier.Invalid;
        var read = ScenarioJson.Read(scenario);
        if (read.IsRefused)
            return Failure.Invalid(read.Findings);

        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var saved = await SavedScenarios.LoadAsync(alertLock.Session, instant: null, cancellation);
        var current = saved.Find(id);
        var json = ScenarioJson.Write(read.Value);

        // Saving what is there already is no conflict, so that a client can repeat a request whose answer was lost.
        if (current is { ReadyMade: false } && ScenarioJson.Write(current.Scenario) == json)
            return current;
        if (WhyNotChanged(id, current, version) is { } refusal)
            return refusal;
        if (current is null && saved.OwnCount >= MostScenarios)
            return Failure.Conflict("too-many-scenarios", $"A tenant may have {MostScenarios} scenarios at most.");

        await RecordAsync(alertLock, new ScenarioSaved(id, json) { By = caller.Author }, cancellation);
        var afterwards = await SavedScenarios.LoadAsync(alertLock.Session, instant: null, cancellation);
        return afterwards.Find(id)!;
    }

    /// <param name="version">The version that was seen. Without it, any is removed.</param>
    public static async Task<Answer<Done>> RemoveAsync(
        string id, Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation, long? version = null)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var saved = await SavedScenarios.LoadAsync(alertLock.Session, instant: null, cancellation);
        if (saved.Find(id) is not { } current)
            return SavedScenarios.NoSuchScenario;
        if (WhyNotChanged(id, current, version) is { } refusal)
            return refusal;

        var settings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);
        var rules = settings.Rules.Select(versioned => versioned.Rule).Where(rule => rule.Condition.Scenario == id).ToList();
        if (rules.Count > 0)
        {
            var names = rules.Select(rule => rule.Name);
            return Failure.Conflict("scenario-in-use", $"These rules run on the scenario: {names}. Change or delete them first.");
        }

        await RecordAsync(alertLock, new ScenarioRemoved(id) { By = caller.Author }, cancellation);
        return Done.Value;
    }

    private static Failure? WhyNotChanged(string id, ScenarioView? current, long? edited) => current switch
    {
        { ReadyMade: true } =>
            Failure.Conflict("scenario-ready-made", $"'{id}' is ready-made, and cannot be changed. Save yours under another id."),
        _ when edited is null || edited == (current?.Version ?? 0) => null,
        null => Failure.Conflict("scenario-removed-meanwhile", "The scenario has been removed. Nothing was changed."),
        _ when edited == 0 => Failure.Conflict("scenario-id-taken", $"There is already a scenario with the id '{id}'."),
        { Version: var version, By: var author } => Failure.Conflict(
            "scenario-save-stale",
            $"You edited version {edited}, but the scenario is at version {version}, saved by {author?.Name}. "
            + $"Nothing was changed. Get the scenario again, and make your change there."),
    };

    private static Task RecordAsync(AlertLock alertLock, ScenarioEvent change, CancellationToken cancellation)
    {
        alertLock.Session.Events.Append(SavedScenarios.StreamKey, change);
        return alertLock.Session.SaveChangesAsync(cancellation);
    }
}
