using Hangfire;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Jobs;
using Wolverine;
using Wolverine.ErrorHandling;

namespace Monitoring.Platform.Alerting.Delivery;

internal sealed class DeliveryFeature : Feature
{
    /// <summary>A waiting worker costs next to nothing, so there can be one for every receiver that hangs.</summary>
    private const int Workers = 256;

    public override void AddServices(IServiceCollection services, IConfiguration configuration) => services
        .AddSettings<SiteOptions>().AddSettings<WebhookOptions>().AddSettings<SmtpOptions>()
        .AddSingleton<DeliverySettings>().AddSingleton<Notifier>().AddSingleton<DeliverySender>().AddSingleton<WebhookSender>()
        .AddSingleton<EmailSender>();

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Schema.For<Subscription>().DocumentAlias("subscription").MultiTenanted();
        store.Schema.For<DigestPart>().DocumentAlias("digest_part").MultiTenanted().Duplicate(part => part.Subscription);
        OutgoingRows.Declare(store);
    }

    public override void AddMessages(WolverineOptions messaging)
    {
        messaging.Handle<Deliver, DeliverHandler>(handler =>
        {
            handler.ExecutionTimeoutInSeconds = 300;
            handler.OnAnyException().RetryWithCooldown(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(5)).Then.Discard();
        });
        messaging.PublishMessage<Deliver>().ToLocalQueue("deliveries").UseDurableInbox().MaximumParallelMessages(Workers);
    }

    public override void AddJobs(IRecurringJobManager jobs)
    {
        jobs.AddOrUpdate<DeliverDue>(DeliverDue.Job, job => job.RunAsync(CancellationToken.None), Cron.Minutely);
        jobs.Trigger(DeliverDue.Job);
    }

    public override void AddSiteRoutes(IEndpointRouteBuilder site)
    {
        site.MapGet(Unsubscribe.Route, Unsubscribe.AskAsync).AllowAnonymous().ExcludeFromDescription();
        site.MapPost(Unsubscribe.Route, Unsubscribe.ConfirmAsync).AllowAnonymous().ExcludeFromDescription();
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        api.MapGet("/channels", Channels.Get).WithSummary("Show whether e-mail is on").WithTags("Subscriptions");
        var all = api.MapGroup("/subscriptions").WithTags("Subscriptions");
        all.MapPost("", SubscriptionCommands.CreateAsync).WithSummary("Subscribe to alerts")
            .Answers(StatusCodes.Status201Created);
        all.MapGet("", SubscriptionQueries.ListAsync).WithSummary("List your subscriptions; for an admin, everyone's");

        var one = all.MapGroup("/{id:guid}");
        one.MapGet("", SubscriptionQueries.GetAsync).WithSummary("Show a subscription");
        one.MapPatch("", SubscriptionCommands.ChangeAsync).WithSummary("Change a subscription, or turn it on or off");
        one.MapDelete("", SubscriptionCommands.DeleteAsync).WithSummary("Delete a subscription and its log");
        one.MapPost("/secret", SubscriptionCommands.RotateSecretAsync).WithSummary("Replace a webhook's secret");
        one.MapPost("/test", ManualDelivery.TestAsync).WithSummary("Send a test message");
        one.MapGet("/deliveries", SubscriptionQueries.DeliveriesAsync).WithSummary("The delivery log, newest first");
        one.MapPost("/redeliveries", ManualDelivery.RedeliverAsync).WithSummary("Send messages again");
    }
}
