using System.Diagnostics.Metrics;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Core.Heavy;

internal sealed class HeavyFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSettings<HeavyOptions>();
        services.AddSingleton(provider => new HeavyQueue(
            provider.GetRequiredService<IOptions<HeavyOptions>>().Value, provider.GetRequiredService<ITenantSize>(),
            provider.GetRequiredService<TimeProvider>(), provider.GetRequiredService<IMeterFactory>()));
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        // Making the queue publishes its gauges, which must not wait for the first heavy request.
        api.ServiceProvider.GetRequiredService<HeavyQueue>();

        var routes = api.MapGroup("/heavy-requests").WithTags("Operations");
        routes.MapGet("", HeavyRequest.List).WithSummary("List the heavy requests that wait or run on this node");
        routes.MapPost("/{id:guid}/cancel", HeavyRequest.CancelAsync).WithSummary("Cancel a heavy request");
    }
}
