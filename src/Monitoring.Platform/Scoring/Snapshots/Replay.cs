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

/// <summary>Reads a tenant's past from its events. The read models serve only to say which streams are worth reading.</summary>
/// <param name="cachesStreams">True to keep the statements that it has read, for a query that looks at several instants.</param>
internal sealed class Replay(IQuerySession session, ScoringConfigurations configurations, bool cachesStreams)
{
    private static readonly string SelectUnprojected = $"""
        select distinct substr(stream_id, length($2) + 1) from ({EventStoreSetup.EventsAfter(ProjectionProgress.ProjectedSql)}) unprojected
        where tenant_id = $1 and starts_with(stream_id, $2)
        """;

    private readonly ConcurrentDictionary<string, EnterpriseVersions> cache = [];
    private List<string>? pastLabels;
    private List<string>? unprojectedCodes;

    /// <summary>The snapshot shares this replay's session.</summary>
    public async Task<PastSnapshot> AtAsync(AsOf instant, CancellationToken cancellation)
    {
        var configuration = await configurations.AsOfAsync(session, instant, cancellation);
        return new(session, configuration, this, instant);
    }

    /// <summary>Applies <paramref name="select"/> to each enterprise that had such a sector at the instant, in no order.</summary>
    public async Task<List<T>> SelectAsync<T>(
        AsOf instant, Func<string?, bool> inSector, Func<Enterprise, IEnumerable<T>> select, CancellationToken cancellation)
    {
        IEnumerable<T> SelectFrom(EnterpriseVersions versions) =>
            versions.At(instant) is { } enterprise && inSector(enterprise.Sector) ? select(enterprise) : [];

        var candidates = await CandidatesAsync(PastLabels.Sectors(inSector), cancellation);
        var byIsCached = candidates.ToLookup(cache.ContainsKey);

        var results = await EnterpriseStreams.SelectAsync(
            session, byIsCached[false], (code, events) => SelectFrom(Fold(code, events, instant)), cancellation);
        results.AddRange(byIsCached[true].AsParallel().SelectMany(code => SelectFrom(cache[code])));
        return results;
    }

    /// <summary>
    /// The codes of all that ever had a wanted label. Those with events that the projection has not reached are added, since the read
    /// models may not know their labels yet.
    /// </summary>
    /// <param name="isWanted">Judges one of the <see cref="PastLabels"/>. Null for every enterprise.</param>
    public async Task<IEnumerable<string>> CandidatesAsync(Func<string, bool>? isWanted, CancellationToken cancellation)
    {
        pastLabels ??= await EnterpriseRows.PastLabelsAsync(session, cancellation);
        unprojectedCodes ??= await session.RowsAsync(
            SelectUnprojected, [session.TenantId, EnterpriseStreams.Prefix], row => row.GetString(0), cancellation);

        var wantedLabels = isWanted is null ? pastLabels : pastLabels.Where(isWanted);
        var codes = await EnterpriseRows.EverLabelledAsync(session, [.. wantedLabels], cancellation);
        return codes.Union(unprojectedCodes);
    }

    /// <summary>Without the cache, the events after the instant will never be needed, so they are not folded.</summary>
    private EnterpriseVersions Fold(string code, IEnumerable<IEvent> events, AsOf instant)
    {
        if (!cachesStreams)
            return new(code, instant.Known(events));

        var versions = new EnterpriseVersions(code, events);
        cache[code] = versions;
        return versions;
    }

    /// <summary>An enterprise as the engine would see it after each of its events. The events would take three times the memory.</summary>
    private sealed class EnterpriseVersions
    {
        private readonly List<(long Sequence, DateTimeOffset Time, Enterprise Enterprise)> versions = [];

        public EnterpriseVersions(string code, IEnumerable<IEvent> stream)
        {
            var state = new EnterpriseState(code);
            foreach (var recorded in stream)
            {
                state = state.ApplyStored(recorded);
                versions.Add((recorded.Sequence, recorded.Timestamp, state.ForScoring()));
            }
        }

        /// <summary>Null if it was not yet registered.</summary>
        public Enterprise? At(AsOf instant) => versions.FindLast(version => instant.Includes(version.Sequence, version.Time)).Enterprise;
    }
}
