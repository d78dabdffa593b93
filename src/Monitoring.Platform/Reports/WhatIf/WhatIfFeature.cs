using Monitoring.Platform.Core;

namespace Monitoring.Platform.Reports.WhatIf;

internal sealed class WhatIfFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var enterprise = api.MapGroup("/enterprises/{code}").WithTags("History and analysis");
        enterprise.MapPost("/what-if/{period}", AskWhatIf.HandleAsync).WithSummary("Assess other figures, and store nothing");
    }
}
