using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Filings.Rounds;
using Wolverine;
using Wolverine.Attributes;

namespace Monitoring.Platform.Alerting.Packs;

/// <summary>Mail the packs of a quarter that has been locked.</summary>
[MessageIdentity("mail-packs")]
public sealed record MailPacks(string Tenant, Quarter Period);

/// <summary>Commits <see cref="MailPacks"/> together with the lock, so that a crash cannot lose it.</summary>
internal sealed class MailPacksOnLock : IPeriodLockListener
{
    public async Task OnLockedAsync(IDocumentSession session, IMessageBus bus, Quarter period, CancellationToken cancellation) =>
        await bus.PublishAsync(new MailPacks(session.TenantId, period));
}

internal sealed class MailPacksHandler(IDocumentStore store, PackMailer mailer) : IHandles<MailPacks>
{
    /// <summary>If the quarter has been unlocked again meanwhile, its figures are no longer final, and nothing is sent.</summary>
    public async Task HandleAsync(MailPacks message, IMessageContext context, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(message.Tenant);
        var events = await FilingRound.EventsAsync(session, asOf: null, cancellation);
        if (PeriodLockView.Of(message.Period, events) is { Locked: true, History: [var locking, ..] })
            await mailer.SendOnLockAsync(message.Tenant, message.Period, locking.At, locking.By, cancellation);
    }
}
