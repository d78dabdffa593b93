using Monitoring.Platform.Core;

namespace Monitoring.Platform.Reports.Enterprises;

/// <summary>The queries about enterprises that read what the projection has stored.</summary>
internal sealed class EnterpriseListsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var enterprises = api.MapGroup("/enterprises").WithTags("Enterprises");
        enterprises.MapGet("", EnterpriseQueries.ListAsync).WithSummary("List enterprises");
        enterprises.MapGet("/{code}", EnterpriseQueries.GetAsync).WithSummary("Show an enterprise and its periods");

        var outcomes = api.MapGroup("").WithTags("Accuracy");
        outcomes.MapGet("/outcomes", ListOutcomes.HandleAsync).WithSummary("List failures");
    }
}
