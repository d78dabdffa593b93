using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Alerting.Channels;

internal sealed class ChannelsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton(provider => new ChannelRegistry(provider.GetServices<IChannel>()));

    public override void AddRoutes(IEndpointRouteBuilder api) =>
        api.MapGet("/channels", ChannelStatus.Get).WithSummary("Show whether e-mail is on").WithTags("Subscriptions");
}
