using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Assessments;

internal sealed class AssessmentsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton<ITenantSize, TenantSize>();

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Assessments");
        routes.MapGet("/enterprises/{code}/assessments/{period}", GetAssessment.HandleAsync)
            .WithSummary("Explain every score of a quarter");
        routes.MapGet("/assessments", ListAssessments.HandleAsync).WithSummary("The score table")
            .Produces<Page<ScoreView>>(additionalContentTypes: ["text/csv", Import.Exports.SheetWriter.ContentType])
            .Queued(HeavyKind.Assessments, narrowedBy: ["enterprise", "cohort"]);
        routes.MapGet("/catalogue", Catalogue.GetAsync).WithSummary("List items, ratios, methods and grades");
    }
}
