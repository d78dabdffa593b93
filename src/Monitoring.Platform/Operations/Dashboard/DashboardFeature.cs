using Monitoring.Platform.Core;

namespace Monitoring.Platform.Operations.Dashboard;

internal sealed class DashboardFeature : Feature
{
    public override void AddSiteRoutes(IEndpointRouteBuilder site) => JobsDashboard.Map(site);
}
