using System.Collections.Concurrent;
using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>Reads a tenant's past from its events. The read models only say which streams are worth reading.</summary>
/// <param name="keeps">Whether to hold on to the statements that it has read, for a caller that visits several instants.</param>
internal sealed class Replay(IQuerySession session, ScoringConfigurations configurations, bool keeps)
{
    private readonly ConcurrentDictionary<string, Lifetime> kept = [];
    private List<string>? labels;
    private List<string>? unprojected;

    /// <summary>It shares this replay's session.</summary>
    public async Task<PastSnapshot> AtAsync(AsOf instant, CancellationToken cancellation) =>
        new(session, await configurations.AsOfAsync(session, instant, cancellation), this, instant);

    /// <summary>What <paramref name="select"/> makes of each enterprise that had such a sector at the instant, in no order.</summary>
    public async Task<List<T>> SelectAsync<T>(
        AsOf instant, Func<string?, bool> inSector, Func<Enterprise, IEnumerable<T>> select, CancellationToken cancellation)
    {
        IEnumerable<T> Select(Lifetime lifetime) =>
            lifetime.At(instant) is { } enterprise && inSector(enterprise.Sector) ? select(enterprise) : [];

        var codes = (await CandidatesAsync(PastLabels.Sectors(inSector), cancellation)).ToLookup(kept.ContainsKey);
        var found = await EnterpriseStreams.SelectAsync(
            session, codes[false], (code, events) => Select(keeps ? kept[code] = new(code, events) : new(code, instant.Known(events))),
            cancellation);
        found.AddRange(codes[true].AsParallel().SelectMany(code => Select(kept[code])));
        return found;
    }

    /// <summary>The codes of all that ever had such a label, and of those whose latest events the read models do not yet reflect.</summary>
    /// <param name="wanted">Judges one of <see cref="PastLabels"/>; null for every enterprise.</param>
    public async Task<IEnumerable<string>> CandidatesAsync(Func<string, bool>? wanted, CancellationToken cancellation)
    {
        labels ??= await EnterpriseRows.PastLabelsAsync(session, cancellation);
        unprojected ??= await session.RowsAsync(
            $"""
            select distinct substr(stream_id, length($2) + 1) from monitoring.mt_events
            where seq_id > {ProjectionProgress.ProjectedSql} and tenant_id = $1 and starts_with(stream_id, $2)
            """,
            [session.TenantId, EnterpriseStreams.KeyOf("")], row => row.GetString(0), cancellation);
        return (await EnterpriseRows.EverLabelledAsync(session, [.. labels.Where(wanted ?? (_ => true))], cancellation)).Union(unprojected);
    }

    /// <summary>
    /// An enterprise as the engine would see it after each of its events. It holds no event, since those are three times the size.
    /// </summary>
    private sealed class Lifetime
    {
        private readonly List<(long Sequence, DateTimeOffset Time, Enterprise Enterprise)> steps = [];

        public Lifetime(string code, IEnumerable<IEvent> stream)
        {
            var state = new EnterpriseState(code);
            foreach (var recorded in stream)
                steps.Add((recorded.Sequence, recorded.Timestamp, (state = state.Apply(recorded)).ForScoring()));
        }

        public Enterprise? At(AsOf instant) => steps.FindLast(step => instant.Includes(step.Sequence, step.Time)).Enterprise;
    }
}
