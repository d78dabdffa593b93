using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Tenancy.Tenants;

internal sealed class TenantsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) => services.AddSingleton<PlacementCheck>();

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Schema.For<Tenant>().DocumentAlias("tenant");
        store.Events.MapEventType<TenantCreated>("tenant_created");
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Tenants");
        routes.MapPost("/tenants", CreateTenant.HandleAsync).WithSummary("Create a tenant")
            .Answers(StatusCodes.Status201Created);
        routes.MapPost("/tenants/{id}/keys", TenantDirectory.IssueAdminKeyAsync).WithSummary("Issue a new admin key")
            .Answers(StatusCodes.Status201Created);
        routes.MapGet("/me", TenantDirectory.WhoAmIAsync).WithSummary("Show this key's tenant and role");
    }
}
