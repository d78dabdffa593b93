using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Reports.StressTests;

internal sealed class StressFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton<StressOne>();
        services.AddSingleton<StressMany>();
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Scenarios");
        routes.MapGet("/stress", StressMany.SavedAsync).WithSummary("Run a saved scenario on many enterprises").Produces<StressReport>()
            .Queued(HeavyKind.Scenario, Effort.Scores);
        routes.MapPost("/stress", StressMany.GivenAsync).WithSummary("Try a scenario on many enterprises").Produces<StressReport>()
            .Queued(HeavyKind.Scenario, Effort.Scores);

        const string OfEnterprise = "/enterprises/{code}/stress/{period}";
        routes.MapGet(OfEnterprise, StressOne.EnterpriseSavedAsync).WithSummary("Run a saved scenario on an enterprise");
        routes.MapPost(OfEnterprise, StressOne.EnterpriseGivenAsync).WithSummary("Try a scenario on an enterprise");

        const string OfGroup = "/groups/{group}/stress/{period}";
        routes.MapGet(OfGroup, StressOne.GroupSavedAsync).WithSummary("Run a saved scenario on a group's consolidated statement");
        routes.MapPost(OfGroup, StressOne.GroupGivenAsync).WithSummary("Try a scenario on a group's consolidated statement");
    }
}
