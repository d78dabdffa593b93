using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Filings.Groups;

namespace Monitoring.Platform.Scoring.Groups;

internal sealed class ConsolidationFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton<GroupReader>();
        services.AddSingleton<IGroupSource>(provider => provider.GetRequiredService<GroupReader>());
    }
}
