using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Tenants;

internal sealed class TenantDeletionFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton<ITenantEraser, TenantEraser>();

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Operations");
        routes.MapDelete("/tenants/{id}", DeleteTenant.HandleAsync).WithSummary("Delete a tenant and all its data");
    }
}
