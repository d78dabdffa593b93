using Monitoring.Platform.Core;

namespace Monitoring.Platform.Tuning.Scenarios;

internal sealed class ScenarioEditingFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/scenarios").WithTags("Scenarios");
        routes.MapPut("/{id}", ScenarioCommands.SaveAsync).WithSummary("Save a scenario");
        routes.MapDelete("/{id}", ScenarioCommands.RemoveAsync).WithSummary("Remove a scenario");
    }
}
