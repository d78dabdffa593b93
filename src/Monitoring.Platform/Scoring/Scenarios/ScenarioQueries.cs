using JasperFx.Events;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis.Scenarios;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.Scenarios;

/// <param name="Scenario">As it was saved. Null if this removed it.</param>
public sealed record ScenarioRevision(long Version, DateTimeOffset RecordedAt, Author By, Scenario? Scenario);

/// <summary>A tenant's own scenario may name any enterprise, so a submitter gets only the ready-made ones.</summary>
public static class ScenarioQueries
{
    /// <summary>The ready-made ones, and then the tenant's own by id.</summary>
    public static async Task<Page<ScenarioView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var saved = await SavedScenarios.LoadAsync(session, asOf, cancellation);
        return paging.Slice(saved.All.Where(view => MaySee(caller, view)));
    }

    public static async Task<Answer<ScenarioView>> GetAsync(
        string id, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var saved = await SavedScenarios.LoadAsync(session, asOf, cancellation);
        return saved.Find(id) is { } view && MaySee(caller, view) ? view : SavedScenarios.NoSuchScenario;
    }

    /// <summary>The latest first.</summary>
    public static async Task<Answer<Page<ScenarioRevision>>> HistoryAsync(
        string id, [AsParameters] Paging paging, Requires<Can.ReadPeers> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var events = await SavedScenarios.EventsAsync(session, asOf, cancellation);
        var own = events.Where(recorded => ((ScenarioEvent)recorded.Data).Id == id).Reverse().ToList();
        if (own.Count == 0 && ReadyScenarios.Find(id) is null)
            return SavedScenarios.NoSuchScenario;
        return paging.Slice(own.Select(RevisionOf));
    }

    private static bool MaySee(Caller caller, ScenarioView view) => view.ReadyMade || caller.Role.Has(Permission.ReadPeers);

    private static ScenarioRevision RevisionOf(IEvent recorded)
    {
        var scenario = recorded.Data is ScenarioSaved saved ? ScenarioJson.ReadStored(saved.Scenario) : null;
        return new ScenarioRevision(recorded.Version, AsOf.Of(recorded).Time, ((Recorded)recorded.Data).By, scenario);
    }
}
