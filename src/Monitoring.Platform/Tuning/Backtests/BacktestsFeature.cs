using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Tuning.Backtests;

internal sealed class BacktestsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Accuracy");
        routes.MapGet("/backtest", BacktestQueries.GetAsync).Needs(Permission.ReadPeers, "Measure every method and rule against the failures");
    }
}
