using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Reports.Flags;

internal sealed class FlagListsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Flags");
        routes.MapGet("/flags", FlagQueries.ListOpenAsync).WithSummary("List the open flags of all enterprises")
            .Queued(HeavyKind.Flags);
        routes.MapGet("/enterprises/{code}/flags", FlagQueries.OfEnterpriseAsync)
            .WithSummary("List an enterprise's flags, open and accepted");
    }
}
