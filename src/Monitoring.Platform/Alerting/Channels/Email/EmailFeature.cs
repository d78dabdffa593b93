using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Channels.Email;

internal sealed class EmailFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSettings<SmtpOptions>();
        services.AddSingleton<IChannel, EmailChannel>();
    }

    public override void AddSiteRoutes(IEndpointRouteBuilder site)
    {
        site.MapGet(Unsubscribe.Route, Unsubscribe.AskAsync).AllowAnonymous().ExcludeFromDescription();
        site.MapPost(Unsubscribe.Route, Unsubscribe.ConfirmAsync).AllowAnonymous().ExcludeFromDescription();
    }
}
