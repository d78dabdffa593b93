using System.Collections.Concurrent;
using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Policies;
using Monitoring.Platform.Tenants;

namespace Monitoring.Platform.Scoring;

/// <summary>The engine that a tenant's own stream describes, kept so that a read need not fold that stream again.</summary>
public sealed class Engines
{
    private readonly ConcurrentDictionary<string, (long Sequence, Engine Engine)> latest = new();

    /// <param name="sequence">That of an event in the tenant's own stream: the last to count.</param>
    internal async Task<Engine> AtAsync(IQuerySession session, long sequence, CancellationToken cancellation)
    {
        if (latest.TryGetValue(session.TenantId, out var kept) && kept.Sequence == sequence)
            return kept.Engine;

        var events = await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation);
        var engine = Fold(events.Where(recorded => recorded.Sequence <= sequence));
        latest[session.TenantId] = (sequence, engine);
        return engine;
    }

    internal static Engine Fold(IEnumerable<IEvent> events) => Rulebook.Of(events).Engine;
}
