using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Channels.Webhooks;

internal sealed class WebhooksFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSettings<WebhookOptions>();
        services.AddSingleton<WebhookSender>();
        services.AddSingleton<IChannel, WebhookChannel>();
    }
}
