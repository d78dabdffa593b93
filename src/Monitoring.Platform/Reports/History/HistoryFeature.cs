using Monitoring.Platform.Core;

namespace Monitoring.Platform.Reports.History;

internal sealed class HistoryFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var enterprise = api.MapGroup("/enterprises/{code}").WithTags("History and analysis");
        enterprise.MapGet("/history", ListHistory.HandleAsync).WithSummary("List what was filed and changed, by whom and when");
        enterprise.MapGet("/movements/{period}", ExplainMovement.HandleAsync).WithSummary("Say why each score moved");
    }
}
