using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Channels;

internal sealed class ChannelsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSettings<SiteOptions>();
        services.AddSingleton<SiteLinks>();
        services.AddSingleton(provider => new ChannelRegistry(provider.GetServices<IChannel>()));
    }

    public override void AddRoutes(IEndpointRouteBuilder api) =>
        api.MapGet("/channels", ChannelStatus.Get).WithSummary("Show whether e-mail is on").WithTags("Subscriptions");
}
