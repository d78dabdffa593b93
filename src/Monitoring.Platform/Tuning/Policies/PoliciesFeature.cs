using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Scoring.Configuration;

namespace Monitoring.Platform.Tuning.Policies;

internal sealed class PoliciesFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var policy = api.MapGroup("/policy").WithTags("Policy");
        policy.MapGet("", PolicyQueries.GetAsync).WithSummary("Show the policy");
        policy.MapPut("", SavePolicy.HandleAsync).WithSummary("Save a new version, and rescore the tenant");
        policy.MapPost("/preview", PreviewPolicy.HandleAsync).WithSummary("Count the grades that a policy would move")
            .Queued(HeavyKind.PolicyPreview, Effort.Events);
        policy.MapGet("/versions", PolicyQueries.ListAsync).WithSummary("List who changed what, and when");
        policy.MapGet("/versions/{version}", PolicyQueries.GetVersionAsync).WithSummary("Show an earlier version");
    }
}
