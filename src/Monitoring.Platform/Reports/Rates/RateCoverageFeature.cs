using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Filings.Rates;

namespace Monitoring.Platform.Reports.Rates;

internal sealed class RateCoverageFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api) => api.MapGet("/rates", RateCoverage.GetAsync)
        .WithSummary("List the currencies in use, their rates by quarter, and who lacks one")
        .WithTags(RatesFeature.Tag)
        .Queued(HeavyKind.Rates);
}
