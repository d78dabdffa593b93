using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>
/// One tenant's read models as they stood at one instant, with the engine that made them. A query that reads only through these methods
/// works on a <see cref="PastSnapshot"/> too.
/// </summary>
internal class Snapshot(IQuerySession session, ScoringConfiguration configuration, long sequence) : IAsyncDisposable
{
    public IQuerySession Session => session;

    public Engine Engine => configuration.Engine;

    public int PolicyVersion => configuration.Version;

    /// <summary>How far to read the streams that no score depends on, such as that of covenants.</summary>
    public virtual AsOf Instant => AsOf.Latest;

    /// <summary>The sequence number of the last event that the read models reflect.</summary>
    public long Sequence => sequence;

    /// <summary>The part of an enterprise's or a group's stream that it reflects.</summary>
    public virtual IEnumerable<IEvent> Known(IEnumerable<IEvent> stream) => stream.Where(recorded => recorded.Sequence <= sequence);

    public virtual Task<EnterpriseState> StateAsync(string code, CancellationToken cancellation) =>
        EnterpriseStreams.LoadAsync(session, code, cancellation, upTo: sequence);

    public virtual Task<List<EnterpriseView>> EnterprisesAsync(EnterpriseFilter filter, CancellationToken cancellation) =>
        EnterpriseRows.FindAsync(session, filter, cancellation);

    /// <summary>The enterprises whose rows have been written since that event, in no order. Only the present can be asked.</summary>
    public Task<List<EnterpriseView>> EnterprisesSinceAsync(long since, CancellationToken cancellation) =>
        EnterprisesSinceAsync(since, view => view, cancellation);

    /// <inheritdoc cref="EnterprisesSinceAsync(long, CancellationToken)"/>
    /// <param name="select">Is applied to each as it is read, so that a large tenant's rows are never all in memory.</param>
    public Task<List<T>> EnterprisesSinceAsync<T>(long since, Func<EnterpriseView, T> select, CancellationToken cancellation) =>
        EnterpriseRows.SinceAsync(session, since, select, cancellation);

    /// <summary>
    /// Every cohort and quarter, by period, and whether it has been rescored since that event. Only the present can be asked.
    /// </summary>
    public Task<List<(CohortKey Key, bool IsChanged)>> CohortsSinceAsync(long since, CancellationToken cancellation) =>
        CohortRows.SinceAsync(session, since, cancellation);

    /// <summary>The watched enterprises of the cohorts, in no order. Only the present can be asked.</summary>
    public Task<List<EnterpriseView>> WatchedInAsync(string[] cohorts, CancellationToken cancellation) =>
        EnterpriseRows.WatchedInAsync(session, cohorts, cancellation);

    /// <summary>The names of the groups that have a watched member. Only the present can be asked.</summary>
    public Task<List<string>> WatchedGroupsAsync(CancellationToken cancellation) =>
        EnterpriseRows.WatchedGroupsAsync(session, cancellation);

    /// <summary>Ordered by period, then by cohort.</summary>
    /// <param name="cohorts">Null for all.</param>
    public virtual async Task<List<CohortSize>> CohortsAsync(CohortId[]? cohorts, Quarter? period, CancellationToken cancellation)
    {
        if (cohorts is [var only])
            return await CohortRows.ListAsync(session, only, period, cancellation);

        var all = await CohortRows.ListAsync(session, cohort: null, period, cancellation);
        return cohorts is null ? all : all.FindAll(size => cohorts.Contains(size.Key.Id));
    }

    public virtual Task<List<Member>> MembersAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation) =>
        MemberRows.OfCohortsAsync(session, keys, cancellation);

    /// <summary>A member for each statement in force of these enterprises, in no order.</summary>
    /// <remarks>Making them from the events costs less than reading a block for each.</remarks>
    public Task<List<Member>> MembersOfAsync(string[] codes, CancellationToken cancellation) =>
        EnterpriseStreams.SelectAsync<Member>(
            session, codes, (code, events) => Engine.Prepare(EnterpriseStreams.Fold(code, Known(events)).ForScoring()), cancellation);

    /// <summary>The figures of these rows of this snapshot's scores, in their order.</summary>
    public virtual Task<KeptFigures[]> FiguresAsync(IReadOnlyList<ScoreRow> rows, CancellationToken cancellation) =>
        MemberRows.FiguresAsync(session, rows, cancellation);

    /// <summary>The figures of all the cohort's members, in their order.</summary>
    public virtual Task<KeptFigures[]> FiguresAsync(CohortScores cohort, CancellationToken cancellation) =>
        MemberRows.FiguresAsync(session, cohort, cancellation);

    /// <summary>Those that exist, in the order asked for.</summary>
    public virtual Task<List<CohortScores>> ScoresAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation) =>
        CohortRows.LoadAsync(session, Engine, keys, cancellation);

    public virtual Task<CohortNorms?> NormsAsync(CohortKey key, CancellationToken cancellation) =>
        CohortRows.NormsAsync(session, key, cancellation);

    /// <summary>The stored norms of those that exist. Only the present can be asked.</summary>
    public Task<Dictionary<CohortKey, CohortNorms>> NormsAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation) =>
        CohortRows.NormsAsync(session, keys, cancellation);

    /// <summary>The assessment that an enterprise would have if these were its statements.</summary>
    /// <param name="among">The quarter of the cohort that it is compared with.</param>
    public async Task<Assessment> SupposeAsync(Enterprise enterprise, Quarter period, Quarter among, CancellationToken cancellation)
    {
        var supposed = Engine.Prepare(enterprise, period);
        var members = await MembersAsync([supposed.Key with { Period = among }], cancellation);
        var peers = members.Where(member => member.Enterprise != supposed.Enterprise);

        var norms = Engine.Calibrate(supposed.Key, [.. peers, supposed]);
        return Engine.Explain(enterprise, period, norms) with { PolicyVersion = PolicyVersion };
    }

    public ValueTask DisposeAsync() => session.DisposeAsync();
}
