using Hangfire;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Jobs;
using Wolverine;
using Wolverine.ErrorHandling;

namespace Monitoring.Platform.Alerting.Reminders;

internal sealed class RemindersFeature : Feature
{
    private const int Workers = 8;

    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton<FilingMailer>().AddSingleton<RemindNow>();

    public override void AddStorage(StoreOptions store, IServiceProvider services) => NoticeRows.Declare(store);

    public override void AddMessages(WolverineOptions messaging)
    {
        messaging.Handle<SendFilingMail, SendFilingMailHandler>(handler =>
        {
            handler.ExecutionTimeoutInSeconds = 600;
            handler.OnAnyException().Discard();
        });
        messaging.PublishMessage<SendFilingMail>().ToLocalQueue("filing-mail").UseDurableInbox().MaximumParallelMessages(Workers);
    }

    public override void AddJobs(IRecurringJobManager jobs) =>
        jobs.AddOrUpdate<SendFilingMailDue>(SendFilingMailDue.Job, job => job.RunAsync(CancellationToken.None), Cron.Minutely);

    public override void AddRoutes(IEndpointRouteBuilder api) =>
        api.MapPost("/filings/reminders", RemindNow.FromRequestAsync).WithSummary("Remind those who owe a statement").WithTags("Filings");
}
