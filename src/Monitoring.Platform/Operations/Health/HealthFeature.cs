using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Operations.Health;

internal sealed class HealthFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton<ProjectionHealthCheck>();
        services.AddHostedService(provider => provider.GetRequiredService<ProjectionHealthCheck>());
        services.AddHealthChecks()
            .AddCheck<DatabaseHealthCheck>("database")
            .AddCheck<ProjectionHealthCheck>("projection");
    }
}
