using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Alerting.Deadlines;

internal sealed class DeadlinesFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api) =>
        api.MapGet("/filings", FilingGridQueries.GetAsync).WithSummary("Show who has filed, by quarter").WithTags("Filings")
            .Queued(HeavyKind.Filings);
}
