using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Scoring.Cohorts;

internal sealed class CohortsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var cohorts = api.MapGroup("/cohorts").WithTags("Cohorts");
        cohorts.MapGet("", CohortQueries.ListAsync).WithSummary("List cohorts and their sizes")
            .Queued(HeavyKind.Cohorts, narrowedBy: "cohort");
        cohorts.MapGet("/{cohort}/{period}", CohortQueries.StatisticsAsync).WithSummary("Describe a cohort");
        cohorts.MapGet("/{cohort}/{period}/ranking", CohortQueries.RankingAsync).WithSummary("Rank a cohort's members");
    }
}
