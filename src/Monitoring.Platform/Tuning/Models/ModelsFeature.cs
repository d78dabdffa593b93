using Monitoring.Platform.Core;

namespace Monitoring.Platform.Tuning.Models;

internal sealed class ModelsFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Accuracy");
        routes.MapGet("/model", ModelQueries.GetAsync).WithSummary("Show the model in force");
        routes.MapGet("/model/file", ModelQueries.DownloadAsync).WithSummary("Download the model in force");
        routes.MapPut("/model", ModelCommands.FromRequestAsync).WithSummary("Put a model file in force")
            .Accepts<Stream>("application/octet-stream", "*/*");
        routes.MapDelete("/model", ModelCommands.RemoveAsync).WithSummary("Stop scoring by early_warning");
    }
}
