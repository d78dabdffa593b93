using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Operations.Rebuilds;

internal sealed class RebuildsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Operations");
        routes.MapPost("/rebuilds", Rebuild.StartAsync).Needs(Permission.Operate, "Rebuild every score from the events");
    }
}
