using System.Net.Mime;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Alerting.Packs;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Reports.Packs;

internal sealed class PacksFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton<PackMaker>();
        services.AddSingleton<IPackSource>(provider => provider.GetRequiredService<PackMaker>());
    }

    public override void AddRoutes(IEndpointRouteBuilder api) =>
        api.MapGet("/groups/{group}/packs/{period}", PackMaker.DownloadAsync)
            .WithSummary("Download a group's board pack for a quarter")
            .WithTags("Board packs")
            .Produces<Stream>(contentType: MediaTypeNames.Application.Pdf);
}
