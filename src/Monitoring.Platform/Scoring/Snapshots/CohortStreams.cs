using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>A few whole cohorts, which are read together.</summary>
/// <param name="Codes">All that have ever been in one of them, or may have been. The reader must pass over the others.</param>
/// <param name="Events">Those that name one of the cohorts, which is about one for each of their statements.</param>
internal sealed record CohortBatch(HashSet<CohortId> Cohorts, string[] Codes, int Events)
{
    /// <summary>Applies <paramref name="select"/> to each enterprise, as the snapshot knows it.</summary>
    public Task<List<T>> SelectAsync<T>(
        Snapshot snapshot, Func<EnterpriseState, IEnumerable<T>> select, ProgressCount? progress, CancellationToken cancellation)
    {
        return EnterpriseStreams.SelectAsync(snapshot.Session, Codes, SelectFrom, cancellation);

        IEnumerable<T> SelectFrom(string code, IEnumerable<IEvent> events)
        {
            progress?.Add();
            var state = EnterpriseStreams.Fold(code, snapshot.Known(events));
            return state.IsRegistered ? select(state) : [];
        }
    }
}

/// <summary>
/// Says which streams to read for each cohort, so that a whole tenant can be scored from its events with only a few cohorts in memory.
/// It holds for any instant, and for the sector that each statement was filed with.
/// </summary>
internal sealed class CohortStreams
{
    /// <summary>A larger cohort is read alone.</summary>
    private const int EventsPerBatch = 20_000;

    /// <summary>An event that names no sector puts its enterprise among those that may have had none.</summary>
    private const string SelectSectors = """
        select sector, array_agg(substr(stream_id, length($2) + 1)), sum(events)::integer from (
            select stream_id, count(*) as events,
                coalesce(data -> 'statement' ->> 'sector', data -> 'description' ->> 'sector', data ->> 'sector') as sector
            from monitoring.mt_events where tenant_id = $1 and starts_with(stream_id, $2) group by stream_id, sector) named
        group by sector
        """;

    private readonly ILookup<CohortId, Sector> sectors;

    private CohortStreams(ILookup<CohortId, Sector> sectors) => this.sectors = sectors;

    public IEnumerable<CohortId> Cohorts => sectors.Select(cohort => cohort.Key);

    /// <param name="engine">Draws the cohorts.</param>
    public static async Task<CohortStreams> FindAsync(IQuerySession session, Engine engine, CancellationToken cancellation)
    {
        var sectors = await session.RowsAsync(
            SelectSectors,
            [session.TenantId, EnterpriseStreams.Prefix],
            row => new Sector(engine.ParseCohort(row.OrNull<string>(0)), row.GetFieldValue<string[]>(1), row.GetInt32(2)),
            cancellation);
        return new CohortStreams(sectors.ToLookup(sector => sector.Cohort));
    }

    public static ProgressCount ProgressOf(List<CohortBatch> batches) => new(HeavyStep.Computing, batches.Sum(batch => batch.Codes.Length));

    /// <summary>The largest cohort comes first, while the results of the others do not yet take any memory.</summary>
    public List<CohortBatch> BatchesOf(IEnumerable<CohortId> cohorts)
    {
        var ordered = cohorts.Distinct().OrderByDescending(EventsOf).ThenBy(cohort => cohort.Text, StringComparer.Ordinal);
        return [.. ordered.InBatches(EventsOf, EventsPerBatch).Select(BatchOf)];
    }

    private int EventsOf(CohortId cohort) => sectors[cohort].Sum(sector => sector.Events);

    private CohortBatch BatchOf(List<CohortId> cohorts)
    {
        var codes = cohorts.SelectMany(cohort => sectors[cohort]).SelectMany(sector => sector.Codes);
        return new CohortBatch([.. cohorts], [.. codes.Distinct().Order(StringComparer.Ordinal)], cohorts.Sum(EventsOf));
    }

    private sealed record Sector(CohortId Cohort, string[] Codes, int Events);
}
