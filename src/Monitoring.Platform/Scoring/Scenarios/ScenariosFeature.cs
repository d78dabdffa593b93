using Marten;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Scoring.Scenarios;

internal sealed class ScenariosFeature : Feature
{
    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<ScenarioSaved>("scenario_saved");
        store.Events.MapEventType<ScenarioRemoved>("scenario_removed");
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/scenarios").WithTags("Scenarios");
        routes.MapGet("", ScenarioQueries.ListAsync).WithSummary("List scenarios");
        routes.MapGet("/{id}", ScenarioQueries.GetAsync).WithSummary("Show a scenario");
        routes.MapGet("/{id}/history", ScenarioQueries.HistoryAsync).WithSummary("List a scenario's changes, latest first");
    }
}
