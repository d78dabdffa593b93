using Hangfire;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Jobs;
using Wolverine;
using Wolverine.ErrorHandling;

namespace Monitoring.Platform.Alerting.Delivery;

internal sealed class DeliveryFeature : Feature
{
    /// <summary>A waiting worker costs next to nothing, so there can be one for every receiver that hangs.</summary>
    private const int Workers = 256;

    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSettings<DeliveryLogOptions>();
        services.AddSingleton<Notifier>();
        services.AddSingleton<CaseNewsRecorder>();
        services.AddSingleton<CaseNotifier>();
        services.AddSingleton<DeliverySender>();
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Schema.For<DigestPart>().DocumentAlias("digest_part").MultiTenanted().Duplicate(part => part.Subscription);
        OutgoingRows.Declare(store);
        RecipientRows.Declare(store);
        CaseNewsRows.Declare(store);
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

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var subscription = api.MapGroup("/subscriptions/{id:guid}").WithTags("Subscriptions");
        subscription.MapPost("/test", ManualDelivery.TestAsync).WithSummary("Send a test message");
        subscription.MapGet("/deliveries", DeliveryQueries.ListAsync).WithSummary("The delivery log, newest first");
        subscription.MapPost("/redeliveries", ManualDelivery.RedeliverAsync).WithSummary("Send messages again");
    }
}
