using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Reports.Rollups;

internal sealed class RollupsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var rollups = api.MapGroup("/rollups").WithTags("Roll-ups")
            .Queued(HeavyKind.Rollups, narrowedBy: "cohort");
        rollups.MapGet("", RollupQueries.ListAsync).WithSummary("Sum up a group or a sector, quarter by quarter");
        rollups.MapGet("/moves", RollupQueries.MovesAsync).WithSummary("List who moved between grades");
    }
}
