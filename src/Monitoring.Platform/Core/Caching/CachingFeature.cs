using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Core.Caching;

internal sealed class CachingFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSettings<CacheOptions>().AddSingleton<NodeCache>();
}
