using Marten;
using Wolverine;
using Wolverine.Marten.Publishing;
using Wolverine.Runtime;

namespace Monitoring.Platform.Core.Jobs;

/// <summary>A tenant's session with a bus whose messages commit together with the session's changes.</summary>
public sealed class Outbox(OutboxedSessionFactory sessions, IWolverineRuntime runtime)
{
    // Wolverine's own IMartenOutbox opens a session for the default tenant, which is turned off.
    public (IDocumentSession Session, IMessageBus Bus) Open(string tenant)
    {
        var bus = new MessageContext(runtime) { TenantId = tenant };
        return (sessions.OpenSession(bus, tenant), bus);
    }
}
