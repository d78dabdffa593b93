using Marten;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Filings.Proposals;

internal sealed class ProposalsFeature : Feature
{
    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<StatementProposed>(ProposalEventNames.StatementProposed);
        store.Events.MapEventType<WithdrawalProposed>(ProposalEventNames.WithdrawalProposed);
        store.Events.MapEventType<ProposalApproved>(ProposalEventNames.Approved);
        store.Events.MapEventType<ProposalReturned>(ProposalEventNames.Returned);
        store.Events.MapEventType<ProposalTakenBack>(ProposalEventNames.TakenBack);
        store.Events.MapEventType<ProposalSuperseded>(ProposalEventNames.Superseded);
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var statement = api.MapGroup("/enterprises/{code}/statements/{period}").WithTags("Filings");
        statement.MapPost("/approval", ProposalCommands.ApproveAsync).WithSummary("Put a pending statement or withdrawal in force");
        statement.MapPost("/return", ProposalCommands.ReturnAsync).WithSummary("Return what is pending, with a comment");
        statement.MapDelete("/proposal", ProposalCommands.TakeBackAsync).WithSummary("Take back what is pending or returned");
        api.MapPost("/approvals", ApproveMany.HandleAsync).WithSummary("Approve several proposals").WithTags("Filings");
    }
}
