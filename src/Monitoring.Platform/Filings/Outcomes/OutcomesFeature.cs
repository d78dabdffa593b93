using Marten;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Filings.Outcomes;

internal sealed class OutcomesFeature : Feature
{
    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<FailureRecorded>("failure_recorded");
        store.Events.MapEventType<FailureRetracted>("failure_retracted");
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Accuracy");
        routes.MapGet("/enterprises/{code}/outcome", OutcomeQueries.GetAsync).WithSummary("Show an enterprise's failure");
        routes.MapPut("/enterprises/{code}/outcome", RecordFailure.HandleAsync).WithSummary("Record or correct a failure");
        routes.MapDelete("/enterprises/{code}/outcome", RecordFailure.RetractAsync).WithSummary("Retract a failure");
        routes.MapPost("/outcomes", ImportOutcomes.FromRequestAsync).WithSummary("Record failures from a table")
            .WithDescription("The body is a table with the columns enterprise and failed_on, raw or as multipart/form-data.")
            .Accepts<Stream>("application/octet-stream", "*/*");
    }
}
