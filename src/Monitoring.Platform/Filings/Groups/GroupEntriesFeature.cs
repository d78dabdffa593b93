using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Filings.Groups;

/// <summary>What people enter for a group: its ownership and its eliminations.</summary>
internal sealed class GroupEntriesFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton<EliminationCommands>();

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<OwnershipSet>("ownership_set");
        store.Events.MapEventType<EliminationsSet>("eliminations_set");
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var eliminations = api.ServiceProvider.GetRequiredService<EliminationCommands>();
        var routes = api.MapGroup("/groups/{group}").WithTags("Groups");
        routes.MapPut("/ownership/{code}", SetOwnership.HandleAsync).WithSummary("Replace a member's ownership");
        routes.MapPut("/eliminations/{period}", eliminations.SetAsync).WithSummary("Replace a quarter's eliminations");
        routes.MapPost("/eliminations/{period}/copy", eliminations.CopyAsync).WithSummary("Copy the eliminations of the quarter before");
        routes.MapPost("/eliminations/{period}/import", eliminations.ImportAsync).WithSummary("Replace them with those of a table")
            .WithDescription("The body is a table with the columns kind, from, to and amount, raw or as multipart/form-data.")
            .Accepts<Stream>("application/octet-stream", "*/*");
    }
}
