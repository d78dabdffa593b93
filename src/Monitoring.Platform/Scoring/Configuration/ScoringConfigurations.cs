using Marten;
using Microsoft.Extensions.Caching.Memory;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Configuration;

/// <summary>What a tenant's own stream describes at each of its events, kept so that a read need not fold that stream again.</summary>
public sealed class ScoringConfigurations : IDisposable
{
    private static readonly MemoryCacheEntryOptions WhileInUse = new() { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(30) };

    private readonly MemoryCache kept = new(new MemoryCacheOptions { SizeLimit = 1_000 });

    public void Dispose() => kept.Dispose();

    /// <inheritdoc cref="ConfigurationAtAsync"/>
    internal async Task<Engine> AtAsync(IQuerySession session, long sequence, CancellationToken cancellation) =>
        (await ConfigurationAtAsync(session, sequence, cancellation)).Engine;

    /// <param name="sequence">That of an event in the tenant's own stream: the last to count.</param>
    internal async Task<ScoringConfiguration> ConfigurationAtAsync(IQuerySession session, long sequence, CancellationToken cancellation)
    {
        if (kept.Get<ScoringConfiguration>((session.TenantId, sequence)) is { } known)
            return known;

        var events = await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation);
        return kept.Set((session.TenantId, sequence), ScoringConfiguration.Of(events.Where(recorded => recorded.Sequence <= sequence)), WhileInUse);
    }

    /// <summary>Before the tenant was created, it is that of its creation.</summary>
    internal async Task<ScoringConfiguration> AsOfAsync(IQuerySession session, AsOf instant, CancellationToken cancellation)
    {
        var events = await session.RowsAsync(
            "select seq_id, timestamp from monitoring.mt_events where tenant_id = $1 and stream_id = $2 order by version",
            [session.TenantId, TenantEvent.Stream], row => (Sequence: row.GetInt64(0), Time: row.GetFieldValue<DateTimeOffset>(1)),
            cancellation);
        var last = events.FindLastIndex(recorded => instant.Includes(recorded.Sequence, recorded.Time));
        return await ConfigurationAtAsync(session, events[Math.Max(0, last)].Sequence, cancellation);
    }
}
