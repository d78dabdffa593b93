using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Operations.Backups.Complete;

namespace Monitoring.Platform.Operations.Backups;

internal sealed class BackupsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton<TenantRestorer>();

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Operations");
        routes.MapGet("/backup", WriteBackup.Handle).WithSummary("Back up the tenant's events")
            .Produces<Stream>(contentType: "application/gzip")
            .Queued(HeavyKind.Backup, Effort.Events);
        routes.MapPost("/restores", RestoreBackup.HandleAsync).WithSummary("Make a tenant from a backup")
            .Answers(StatusCodes.Status201Created).Accepts<Stream>("application/gzip", "*/*");
        routes.MapPost("/tenants/{id}/complete-backup", WriteCompleteBackup.HandleAsync)
            .WithSummary("Back up a tenant with its keys, people, subscriptions and imports")
            .Produces<Stream>(contentType: "application/octet-stream");
        routes.MapPost("/complete-restores", RestoreCompleteBackup.HandleAsync).WithSummary("Make a tenant from a complete backup")
            .Answers(StatusCodes.Status201Created).Accepts<Stream>("application/octet-stream", "*/*");
    }
}
