using Marten;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>Sets a tenant aside for a fault in its data, so that the other tenants of its database are still scored.</summary>
public sealed partial class TenantFaults(TimeProvider clock, ILogger<TenantFaults> log)
{
    /// <exception cref="LaterReleaseException">The event is sound, and this node is too old for it.</exception>
    internal async Task<SetAside> SetAsideAsync(IQuerySession session, TenantFault fault, CancellationToken cancellation)
    {
        // Marten's error names neither the unknown event nor its stored type, so the database is asked.
        var sequence = fault.Event;
        if (fault.Cause == SetAsideCause.EventUnknown)
            sequence = await EventTypes.FirstUnknownAsync(session, cancellation) ?? throw new LaterReleaseException();

        var setAside = new SetAside(clock.GetUtcNow(), fault.Cause, sequence);
        // An edition that came into force would end the tenant's being set aside.
        await EditionRows.AbandonBuildAsync(session, cancellation);
        await SetAsideRows.SaveAsync(session, setAside, cancellation);
        LogSetAside(fault.Error, session.TenantId, setAside.Detail);
        return setAside;
    }

    [LoggerMessage(LogLevel.Error, "Tenant {Tenant} is set aside, and has no scores or scans until it is retried. {Cause}")]
    private partial void LogSetAside(Exception? error, string tenant, string cause);
}
