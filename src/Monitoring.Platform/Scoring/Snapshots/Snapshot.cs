using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>
/// One tenant's read models as they stood at one instant, with the engine that made them. A query that asks only through its methods
/// works on a <see cref="PastSnapshot"/> too.
/// </summary>
internal class Snapshot(IQuerySession session, ScoringConfiguration rules, long sequence) : IAsyncDisposable
{
    public IQuerySession Session => session;

    public Engine Engine => rules.Engine;

    public int PolicyVersion => rules.Version;

    /// <summary>That of the last event that the read models reflect.</summary>
    public long Sequence => sequence;

    public virtual Task<EnterpriseState> StateAsync(string code, CancellationToken cancellation) =>
        EnterpriseStreams.LoadAsync(session, code, cancellation, sequence);

    public virtual Task<List<EnterpriseView>> EnterprisesAsync(EnterpriseFilter filter, CancellationToken cancellation) =>
        EnterpriseRows.FindAsync(session, filter, cancellation);

    /// <summary>By period, then cohort in ordinal order.</summary>
    /// <param name="cohorts">Null for all.</param>
    public virtual async Task<List<CohortSize>> CohortsAsync(string[]? cohorts, Quarter? period, CancellationToken cancellation) =>
        (await CohortRows.ListAsync(session, cohorts is [var only] ? only : null, period, cancellation))
            .FindAll(size => cohorts is null or [_] || cohorts.Contains(size.Cohort, StringComparer.OrdinalIgnoreCase));

    public virtual Task<List<Member>> MembersAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation) =>
        MemberRows.OfCohortsAsync(session, keys, cancellation);

    /// <summary>Those that exist, in the order asked for.</summary>
    public virtual Task<List<CohortScores>> ScoresAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation) =>
        CohortRows.LoadAsync(session, Engine, keys, cancellation);

    public virtual Task<CohortNorms?> NormsAsync(CohortKey key, CancellationToken cancellation) =>
        CohortRows.NormsAsync(session, key, cancellation);

    /// <summary>The assessment that an enterprise would have if these were its statements.</summary>
    /// <param name="among">The quarter of the cohort that it joins.</param>
    public async Task<Assessment> SupposeAsync(Enterprise enterprise, Quarter period, Quarter among, CancellationToken cancellation)
    {
        var own = Engine.Prepare(enterprise, period);
        var others = (await MembersAsync([own.Key with { Period = among }], cancellation))
            .Where(member => member.Enterprise != own.Enterprise);
        return Engine.Explain(enterprise, period, Engine.Calibrate(own.Key, [.. others, own])) with { PolicyVersion = PolicyVersion };
    }

    public ValueTask DisposeAsync() => session.DisposeAsync();
}
