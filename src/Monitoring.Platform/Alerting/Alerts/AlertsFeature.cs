using Marten;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Alerting.Alerts;

internal sealed class AlertsFeature : Feature
{
    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<AlertRaised>("alert_raised");
        store.Events.MapEventType<AlertAcknowledged>("alert_acknowledged");
        store.Events.MapEventType<AlertHeld>("alert_held");
        store.Events.MapEventType<AlertWorsened>("alert_worsened");
        store.Events.MapEventType<AlertRelabelled>("alert_relabelled");
        store.Events.MapEventType<AlertRescheduled>("alert_rescheduled");
        store.Events.MapEventType<AlertLapsed>("alert_lapsed");
        store.Events.MapEventType<AlertResolved>("alert_resolved");
        store.Events.MapEventType<AlertUnmuted>("alert_unmuted");
        AlertRows.Declare(store);
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Alerts");
        routes.MapGet("/alerts", AlertQueries.ListAsync).WithSummary("List alerts, newest first");
        routes.MapGet("/alerts/count", AlertQueries.CountAsync).WithSummary("Count alerts");
        routes.MapGet("/alerts/{id:guid}", AlertQueries.GetAsync).WithSummary("Show an alert");
        routes.MapPost("/alerts/{id:guid}/acknowledgement", AcknowledgeAlert.HandleAsync).WithSummary("Acknowledge an alert");
    }
}
