using Monitoring.Platform.Core;

namespace Monitoring.Platform.Reports.Proposals;

internal sealed class ProposalReviewsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        api.MapGet("/proposals", ProposalReviewQueries.ListAsync).WithSummary("List what is pending or returned").WithTags("Filings");
        api.MapGet("/enterprises/{code}/statements/{period}/proposal", ProposalReviewQueries.GetAsync)
            .WithSummary("Show what is pending or returned, and what approving it would change").WithTags("Filings");
    }
}
