using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Reports.Overviews;

internal sealed class OverviewsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Overviews");
        routes.MapGet("/portfolio", Portfolio.GetAsync).WithSummary("Enterprises at their latest statements, worst first")
            .Queued(HeavyKind.Portfolio);
        routes.MapGet("/enterprises/{code}/trends", ScoreTrends.GetAsync)
            .WithSummary("Every score over time, beside the cohort's");
        routes.MapGet("/sectors", SectorTrends.ListAsync).WithSummary("Each cohort's levels and quartiles over time");
        routes.MapGet("/cohorts/{cohort}/{period}/not-filed", ListNotFiled.HandleAsync)
            .WithSummary("The members of a cohort's previous period that have no statement for this one");
    }
}
