using Marten;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Rules;

internal sealed class RulesFeature : Feature
{
    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<RuleSaved>("rule_saved");
        store.Events.MapEventType<RuleDeleted>("rule_deleted");
        store.Events.MapEventType<CalendarSet>("calendar_set");
        store.Events.MapEventType<MuteSet>("mute_set");
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Rules");
        routes.MapGet("/rules", RuleCommands.ListAsync).Needs(Permission.ReadPeers, "List alert rules");
        routes.MapPost("/rules", RuleCommands.CreateAsync).Needs(Permission.Analyse, "Make a rule").Answers(StatusCodes.Status201Created);
        routes.MapGet("/rules/{id}", RuleCommands.GetAsync).Needs(Permission.ReadPeers, "Show a rule");
        routes.MapPatch("/rules/{id}", RuleCommands.ChangeAsync).Needs(Permission.Analyse, "Change a rule");
        routes.MapDelete("/rules/{id}", RuleCommands.DeleteAsync).Needs(Permission.Analyse, "Delete a rule");
        routes.MapPost("/rule-trials", RuleTrial.RunAsync).Needs(Permission.ReadPeers, "Try a rule on history, and store nothing");

        routes.MapGet("/calendar", CalendarCommands.GetAsync).Needs(Permission.Read, "Show the filing calendar");
        routes.MapPut("/calendar", CalendarCommands.SetAsync).Needs(Permission.Analyse, "Set the filing calendar");
        routes.MapDelete("/calendar", CalendarCommands.RemoveAsync).Needs(Permission.Analyse, "Remove the filing calendar");

        routes.MapGet("/mutes", Mutes.ListAsync).Needs(Permission.ReadPeers, "List mutes, newest first");
        routes.MapPost("/mutes", Mutes.CreateAsync).Needs(Permission.Analyse, "Mute notifications").Answers(StatusCodes.Status201Created);
        routes.MapDelete("/mutes/{id:guid}", Mutes.EndAsync).Needs(Permission.Analyse, "End a mute now");
    }
}
