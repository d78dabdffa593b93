using Hangfire;
using Marten;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Wolverine;
using Wolverine.Attributes;

namespace Monitoring.Platform.Alerting.Reminders;

/// <summary>Means "send what is owed about this tenant's filings".</summary>
[MessageIdentity("send-filing-mail")]
public sealed record SendFilingMail(string Tenant);

internal sealed class SendFilingMailHandler(FilingMailer mailer) : IHandles<SendFilingMail>
{
    public async Task HandleAsync(SendFilingMail message, IMessageContext context, CancellationToken cancellation)
    {
        try
        {
            await mailer.SendUnlessBusyAsync(message.Tenant, cancellation);
        }
        catch (FailureException)
        {
            // The tenant's scores cannot be read for now, as during a rebuild. The recurring job asks again in a minute.
        }
    }
}

/// <summary>
/// A recurring job that starts a run for every tenant that may owe an e-mail. It sends nothing itself, so that a slow mail server cannot
/// hold one of the few workers that all jobs share.
/// </summary>
[StoredJobName("Monitoring.Platform.Reminders.SendFilingMailDue, Monitoring.Platform")]
public sealed class SendFilingMailDue(IDocumentStore store, IMessageBus bus, IServiceProvider services)
{
    internal const string Job = "filing-mail";

    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public Task RunAsync(CancellationToken cancellation) =>
        services.GetRequiredService<FilingMailer>().IsOn ? store.SweepAsync(SweepAsync, cancellation) : Task.CompletedTask;

    private async Task SweepAsync(IDocumentSession session, CancellationToken cancellation)
    {
        foreach (var tenant in await NoticeRows.TenantsAsync(session, cancellation))
            await bus.PublishAsync(new SendFilingMail(tenant), new DeliveryOptions { TenantId = tenant });
    }
}
