using Marten;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Subscriptions;

internal sealed class SubscriptionsFeature : Feature
{
    public override void AddStorage(StoreOptions store, IServiceProvider services) =>
        store.Schema.For<Subscription>().DocumentAlias("subscription").MultiTenanted();

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var all = api.MapGroup("/subscriptions").WithTags("Subscriptions");
        all.MapPost("", SubscriptionCommands.CreateAsync).WithSummary("Subscribe to alerts or cases").Answers(StatusCodes.Status201Created);
        all.MapGet("", SubscriptionQueries.ListAsync).WithSummary("List your subscriptions; for an admin, everyone's");

        var one = all.MapGroup("/{id:guid}");
        one.MapGet("", SubscriptionQueries.GetAsync).WithSummary("Show a subscription");
        one.MapPatch("", SubscriptionCommands.ChangeAsync).WithSummary("Change a subscription, or turn it on or off");
        one.MapDelete("", SubscriptionCommands.DeleteAsync).WithSummary("Delete a subscription and its log");
        one.MapPost("/secret", SubscriptionCommands.RotateSecretAsync).WithSummary("Replace a webhook's secret");
    }
}
