using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Operations.Tenants;

namespace Monitoring.Platform.Operations.Backups;

internal sealed class OperationsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Operations");
        routes.MapGet("/backup", WriteBackup.Handle).Needs(Permission.Administer, "Back up the tenant's events")
            .Produces<Stream>(contentType: "application/gzip");
        routes.MapPost("/restores", RestoreBackup.HandleAsync).Needs(Permission.Operate, "Make a tenant from a backup")
            .Answers(StatusCodes.Status201Created).Accepts<Stream>("application/gzip", "*/*");
        routes.MapDelete("/tenants/{id}", DeleteTenant.HandleAsync).Needs(Permission.Operate, "Delete a tenant and all its data");
    }
}
