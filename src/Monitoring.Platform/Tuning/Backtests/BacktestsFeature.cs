using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Tuning.Backtests;

internal sealed class BacktestsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Accuracy");
        routes.MapGet("/backtest", BacktestQueries.GetAsync).WithSummary("Measure every method and rule against the failures")
            .Queued(HeavyKind.Backtest, Effort.Events);
    }
}
