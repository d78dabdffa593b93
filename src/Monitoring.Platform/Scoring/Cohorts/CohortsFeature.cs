using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Scoring.Cohorts;

internal sealed class CohortsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var cohorts = api.MapGroup("/cohorts").WithTags("Cohorts");
        cohorts.MapGet("", CohortQueries.ListAsync).Needs(Permission.ReadPeers, "List cohorts and their sizes");
        cohorts.MapGet("/{cohort}/{period}", CohortQueries.StatisticsAsync).Needs(Permission.ReadPeers, "Describe a cohort");
        cohorts.MapGet("/{cohort}/{period}/ranking", CohortQueries.RankingAsync).Needs(Permission.ReadPeers, "Rank a cohort's members");
    }
}
