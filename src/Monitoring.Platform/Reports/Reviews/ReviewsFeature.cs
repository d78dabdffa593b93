using Microsoft.Extensions.Configuration;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Reports.Reviews;

internal sealed class ReviewsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) => services.AddSingleton<ReviewReader>();

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/review").WithTags("Review")
            .Queued(HeavyKind.Review, Effort.Scores);
        routes.MapGet("", ReviewRoutes.TableAsync).WithSummary("Sum enterprises by sector, size, region or group").Produces<ReviewView>();
        routes.MapGet("/transitions", ReviewRoutes.TransitionsAsync).WithSummary("Count the moves from grade to grade");
        routes.MapGet("/contributors", ReviewRoutes.ContributorsAsync).WithSummary("List who accounts for most of a cell's change");
        routes.MapGet("/enterprises", ReviewRoutes.EnterprisesAsync).WithSummary("List a cell's enterprises");
    }
}
