using Marten;
using Monitoring.Analysis;
using Wolverine;

namespace Monitoring.Platform.Filings.Rounds;

/// <summary>How a later module hears that a quarter is being locked.</summary>
public interface IPeriodLockListener
{
    /// <summary>
    /// Runs in the lock's transaction, which keeps every filing waiting, so it must be short. What it stores in the session or publishes
    /// on the bus commits together with the lock.
    /// </summary>
    Task OnLockedAsync(IDocumentSession session, IMessageBus bus, Quarter period, CancellationToken cancellation);
}
