using JasperFx.Events;
using Marten;
using Monitoring.Platform.Enterprises;
using Monitoring.Platform.Scoring;
using Monitoring.Platform.Storage;

namespace Monitoring.Platform.History;

/// <summary>An enterprise after each of its events.</summary>
internal sealed class Lifetime
{
    private readonly IEvent[] events;
    private readonly EnterpriseState[] states;

    public Lifetime(string code, IEnumerable<IEvent> stream)
    {
        events = [.. stream];
        states = new EnterpriseState[events.Length + 1];
        states[0] = new(code);
        for (var i = 0; i < events.Length; i++)
            states[i + 1] = states[i].Apply(events[i]);
    }

    /// <summary>Oldest first.</summary>
    public IEnumerable<(EnterpriseState Before, IEvent Event, EnterpriseState After)> Steps =>
        events.Select((recorded, i) => (states[i], recorded, states[i + 1]));

    public EnterpriseState At(Instant instant) => states[instant.Known(events).Count()];
}

/// <summary>Reads a tenant's past from its events. The read models only say which streams are worth reading.</summary>
/// <param name="keeps">Whether to hold on to what it has read, for a caller that visits several instants.</param>
internal sealed class Replay(IQuerySession session, Engines engines, bool keeps)
{
    private readonly Dictionary<string, Lifetime> kept = [];
    private List<string>? labels;
    private List<string>? unprojected;

    /// <summary>It shares this replay's session.</summary>
    public async Task<PastSnapshot> AtAsync(Instant instant, CancellationToken cancellation) =>
        new(session, await engines.AsOfAsync(session, instant, cancellation), this, instant);

    public async Task<Lifetime[]> LifetimesAsync(string[] codes, CancellationToken cancellation)
    {
        var events = await EnterpriseStreams.EventsAsync(session, codes.Where(code => !kept.ContainsKey(code)), cancellation);
        var lifetimes = codes.AsParallel().AsOrdered().Select(code => kept.GetValueOrDefault(code) ?? new(code, events[code])).ToArray();
        for (var i = 0; keeps && i < codes.Length; i++)
            kept[codes[i]] = lifetimes[i];
        return lifetimes;
    }

    /// <summary>The codes of all that ever had such a label, and of those whose latest events the read models do not yet reflect.</summary>
    /// <param name="wanted">Judges one of <see cref="HeldLabels"/>; null for every enterprise.</param>
    public async Task<IEnumerable<string>> CandidatesAsync(Func<string, bool>? wanted, CancellationToken cancellation)
    {
        labels ??= await EnterpriseRows.HeldLabelsAsync(session, cancellation);
        unprojected ??= await session.RowsAsync(
            $"""
            select distinct substr(stream_id, length($2) + 1) from monitoring.mt_events
            where seq_id > {ProjectionProgress.ProjectedSql} and tenant_id = $1 and starts_with(stream_id, $2)
            """,
            [session.TenantId, EnterpriseStreams.KeyOf("")], row => row.GetString(0), cancellation);
        return (await EnterpriseRows.EverHoldingAsync(session, [.. labels.Where(wanted ?? (_ => true))], cancellation)).Union(unprojected);
    }
}
