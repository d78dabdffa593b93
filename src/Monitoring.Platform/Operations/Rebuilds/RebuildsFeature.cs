using Monitoring.Platform.Core;

namespace Monitoring.Platform.Operations.Rebuilds;

internal sealed class RebuildsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Operations");
        routes.MapPost("/rebuilds", Rebuild.StartAsync).WithSummary("Rebuild every score from the events");
    }
}
