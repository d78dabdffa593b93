using Marten;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Filings.Flags;

internal sealed class FlagsFeature : Feature
{
    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<FlagAccepted>("flag_accepted");
        store.Events.MapEventType<FlagReopened>("flag_reopened");
        store.Events.MapEventType<RevisionEndedAlert>("revision_ended_alert");
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var acceptance = api.MapGroup("/enterprises/{code}/flags/{period}/{kind}/acceptance").WithTags("Flags");
        acceptance.MapPut("", AcceptFlag.HandleAsync).WithSummary("Accept a flag, with a comment");
        acceptance.MapDelete("", AcceptFlag.ReopenAsync).WithSummary("Take back the acceptance of a flag");
    }
}
