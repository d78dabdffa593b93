using JasperFx.Events.Projections;
using Marten;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Alerting.Rules;

internal sealed class RulesFeature : Feature
{
    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<RuleSaved>("rule_saved");
        store.Events.MapEventType<RuleDeleted>("rule_deleted");
        store.Events.MapEventType<CalendarSet>("calendar_set");
        store.Events.MapEventType<MuteSet>("mute_set");
        store.Projections.Add(new AlertSettingsProjection(), ProjectionLifecycle.Live);
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Rules");
        routes.MapGet("/rules", RuleCommands.ListAsync).WithSummary("List alert rules");
        routes.MapPost("/rules", RuleCommands.CreateAsync).WithSummary("Make a rule").Answers(StatusCodes.Status201Created);
        routes.MapGet("/rules/{id}", RuleCommands.GetAsync).WithSummary("Show a rule");
        routes.MapPatch("/rules/{id}", RuleCommands.ChangeAsync).WithSummary("Change a rule");
        routes.MapDelete("/rules/{id}", RuleCommands.DeleteAsync).WithSummary("Delete a rule");
        routes.MapPost("/rule-trials", RuleTrial.RunAsync).WithSummary("Try a rule on history, and store nothing")
            .Queued(HeavyKind.RuleTrial, Effort.Rows);

        routes.MapGet("/calendar", CalendarCommands.GetAsync).WithSummary("Show the filing calendar");
        routes.MapPut("/calendar", CalendarCommands.SetAsync).WithSummary("Set the filing calendar");
        routes.MapDelete("/calendar", CalendarCommands.RemoveAsync).WithSummary("Remove the filing calendar");

        routes.MapGet("/mutes", MuteCommands.ListAsync).WithSummary("List mutes, newest first");
        routes.MapPost("/mutes", MuteCommands.CreateAsync).WithSummary("Mute notifications").Answers(StatusCodes.Status201Created);
        routes.MapDelete("/mutes/{id:guid}", MuteCommands.EndAsync).WithSummary("End a mute now");
    }
}
