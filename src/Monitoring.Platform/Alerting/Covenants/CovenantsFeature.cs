using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Covenants;

internal sealed class CovenantsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) => services.AddSingleton<CovenantReader>();

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<CovenantSaved>(CovenantChange.Saved);
        store.Events.MapEventType<CovenantRemoved>(CovenantChange.Removed);
        store.Events.MapEventType<WaiverGranted>(CovenantChange.Granted);
        store.Events.MapEventType<WaiverWithdrawn>(CovenantChange.Withdrawn);
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Covenants");
        routes.MapGet("/covenants", CovenantQueries.ListAsync).WithSummary("List covenants, nearest to breach first");
        routes.MapPost("/covenants", CovenantCommands.CreateAsync).WithSummary("Make a covenant").Answers(StatusCodes.Status201Created);
        routes.MapGet("/covenants/{id:guid}", CovenantQueries.GetAsync).WithSummary("Show a covenant");
        routes.MapPatch("/covenants/{id:guid}", CovenantCommands.ChangeAsync).WithSummary("Change a covenant");
        routes.MapDelete("/covenants/{id:guid}", CovenantCommands.RemoveAsync).WithSummary("Remove a covenant");
        routes.MapGet("/covenants/{id:guid}/tests", CovenantQueries.TestsAsync).WithSummary("List a covenant's tests, oldest first");
        routes.MapGet("/covenants/{id:guid}/tests/{period}", CovenantQueries.TestAsync).WithSummary("Test a covenant in a quarter");
        routes.MapGet("/covenants/{id:guid}/history", CovenantHistory.ListAsync).WithSummary("List a covenant's changes, latest first");

        routes.MapPost("/covenants/{id:guid}/waivers", WaiverCommands.GrantAsync).WithSummary("Record a waiver")
            .Answers(StatusCodes.Status201Created);
        routes.MapDelete("/covenants/{id:guid}/waivers/{waiver:guid}", WaiverCommands.WithdrawAsync).WithSummary("Withdraw a waiver");

        routes.MapGet("/compliance/{period}", Compliance.HandleAsync).WithSummary("Show each lender's covenants in a quarter")
            .Produces<Compliance>(additionalContentTypes: ["text/csv", SheetWriter.ContentType]);
    }
}
