using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Operations.Backups;

internal sealed class BackupsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Operations");
        routes.MapGet("/backup", WriteBackup.Handle).WithSummary("Back up the tenant's events")
            .Produces<Stream>(contentType: "application/gzip");
        routes.MapPost("/restores", RestoreBackup.HandleAsync).WithSummary("Make a tenant from a backup")
            .Answers(StatusCodes.Status201Created).Accepts<Stream>("application/gzip", "*/*");
    }
}
