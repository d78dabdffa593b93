using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Tenancy.ApiKeys;
using Wolverine;
using Wolverine.ErrorHandling;

namespace Monitoring.Platform.Alerting.Packs;

internal sealed class PackMailingFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton<IPeriodLockListener, MailPacksOnLock>();
        services.AddSingleton(provider => new PackMailer(
            provider.GetRequiredService<IDocumentStore>(),
            provider.GetRequiredService<IPackSource>(),
            provider.GetRequiredService<Notifier>(),
            provider.GetRequiredService<ChannelRegistry>(),
            provider.GetRequiredService<CallerLookup>(),
            provider.GetRequiredService<TimeProvider>()));
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<PackMailingSet>("pack_mailing_set");
        store.Events.MapEventType<PackMailed>("pack_mailed");
    }

    public override void AddMessages(WolverineOptions messaging)
    {
        messaging.Handle<MailPacks, MailPacksHandler>(handler =>
        {
            handler.ExecutionTimeoutInSeconds = 600;

            // No pack can be made during a rebuild or while the tenant is set aside, and nobody can say how long those last.
            handler.OnAnyException().ScheduleRetryIndefinitely(TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(30), TimeSpan.FromMinutes(5));
        });
        messaging.PublishMessage<MailPacks>().ToLocalQueue("packs").UseDurableInbox();
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/groups/{group}").WithTags("Board packs");
        routes.MapGet("/pack-mailing", PackMailingCommands.GetAsync).WithSummary("Show who gets a group's board pack, and what was sent");
        routes.MapPut("/pack-mailing", PackMailingCommands.SetAsync).WithSummary("Set who gets the board pack when a quarter is locked");
        routes.MapPost("/packs/{period}/mail", PackMailingCommands.SendAsync).WithSummary("Mail a quarter's board pack now");
    }
}
