using Monitoring.Platform.Core;

namespace Monitoring.Platform.Reports.Structure;

internal sealed class StructureFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var enterprise = api.MapGroup("/enterprises/{code}").WithTags("History and analysis");
        enterprise.MapGet("/analysis/{period}", GetAnalysis.HandleAsync)
            .WithSummary("Vertical and horizontal analysis, and the liquidity and stability tables");
    }
}
