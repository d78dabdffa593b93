using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Filings.Enterprises;

internal sealed class EnterprisesFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) => services.AddSingleton<FreshStreams>();

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<StatementSubmitted>("statement_submitted");
        store.Events.MapEventType<StatementRestated>("statement_restated");
        store.Events.MapEventType<StatementRelabelled>("statement_relabelled");
        store.Events.MapEventType<StatementWithdrawn>("statement_withdrawn");
        store.Events.MapEventType<EnterpriseDescribed>("enterprise_described");
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var enterprises = api.MapGroup("/enterprises").WithTags("Enterprises");
        enterprises.MapPatch("/{code}", DescribeEnterprise.HandleAsync).WithSummary("Describe an enterprise");
    }
}
