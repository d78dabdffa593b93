using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Alerting.Cases;

internal sealed class CasesFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton<CaseReader>().AddSingleton<CaseWriter>().AddSingleton<CaseScan>();

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<CaseOpened>(CaseEventNames.Opened);
        store.Events.MapEventType<CaseAlertsChanged>(CaseEventNames.AlertsChanged);
        store.Events.MapEventType<CaseAssigned>(CaseEventNames.Assigned);
        store.Events.MapEventType<CaseDueSet>(CaseEventNames.DueSet);
        store.Events.MapEventType<CaseFellOverdue>(CaseEventNames.FellOverdue);
        store.Events.MapEventType<CaseCommented>(CaseEventNames.Commented);
        store.Events.MapEventType<CaseMuted>(CaseEventNames.Muted);
        store.Events.MapEventType<CaseClosed>(CaseEventNames.Closed);
        store.Events.MapEventType<CaseReopened>(CaseEventNames.Reopened);
        CaseRows.Declare(store);
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var all = api.MapGroup("/cases").WithTags("Cases");
        all.MapGet("", CaseQueries.ListAsync).WithSummary("List cases, the greatest money at risk first")
            .Produces<CaseList>(additionalContentTypes: ["text/csv", SheetWriter.ContentType])
            .Queued(HeavyKind.Cases);
        all.MapGet("/summary", CaseQueries.SummaryAsync).WithSummary("Count the open cases: mine, overdue and unassigned")
            .Queued(HeavyKind.Cases);
        all.MapGet("/owners", CaseOwners.ListAsync).WithSummary("List the people who can own a case");
        all.MapPost("/changes", CaseCommands.ChangeManyAsync).WithSummary("Change many cases at once");

        var one = all.MapGroup("/{id:guid}");
        one.MapGet("", CaseQueries.GetAsync).WithSummary("Show a case with its thread")
            .Queued(HeavyKind.Cases);
        one.MapPatch("", CaseCommands.ChangeAsync).WithSummary("Assign, mute, close or reopen a case, or set its due date");
        one.MapPost("/comments", CaseCommands.CommentAsync).WithSummary("Comment on a case");
    }
}
