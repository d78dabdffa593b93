using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Operations.Retries;

/// <summary>Shows the operator which tenants are set aside, and brings them back.</summary>
internal sealed class RetriesFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) => services.AddSingleton<RetryTenant>();

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        api.MapGroup("").WithTags("Tenants").MapGet("/tenants", ListTenants.HandleAsync).WithSummary("List tenants");

        var routes = api.MapGroup("").WithTags("Operations");
        routes.MapPost(
                "/tenants/{id}/retry",
                (string id, Requires<Can.Operate> access, RetryTenant retry, CancellationToken cancellation) =>
                    retry.HandleAsync(id, access, cancellation))
            .WithSummary("Score a tenant that is set aside again, from its events");
    }
}
