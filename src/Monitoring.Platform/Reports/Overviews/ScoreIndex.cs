using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Rows">Oldest first.</param>
internal sealed record ScoredEnterprise(EnterpriseView Enterprise, List<ScoreRow> Rows);

/// <summary>
/// All of a tenant's scores, by enterprise. They are stored by cohort, which no query could sort or page by score. Immutable.
/// </summary>
/// <param name="sequence">That of the last event that it reflects.</param>
internal sealed class ScoreIndex(long sequence, Engine engine, Dictionary<string, ScoredEnterprise> byCode, CohortScores[] cohorts)
{
    public long Sequence => sequence;

    public Engine Engine => engine;

    public IReadOnlyCollection<ScoredEnterprise> Enterprises => byCode.Values;

    /// <summary>By period.</summary>
    public IReadOnlyList<CohortScores> Cohorts => cohorts;

    public static ScoreIndex Empty(Engine engine) => new(-1, engine, [], []);

    /// <exception cref="BadHttpRequestException">The tenant has no such method.</exception>
    public int IndexOf(string? method) => ScoreQuery.PlaceOf(method ?? Engine.Methods[0].Id, Engine);

    /// <summary>The book of a later snapshot with the same engine. It reads only what has been written since.</summary>
    public async Task<ScoreIndex> UpToAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var keys = await CohortRows.SinceAsync(snapshot.Session, sequence, cancellation);
        var rescored = await snapshot.ScoresAsync([.. keys.Where(one => one.IsChanged).Select(one => one.Key)], cancellation);
        var byKey = rescored.Concat(cohorts).DistinctBy(cohort => cohort.Key).ToDictionary(cohort => cohort.Key);

        var next = new Dictionary<string, ScoredEnterprise>(byCode);
        var changed = (await EnterpriseRows.SinceAsync(snapshot.Session, sequence, cancellation)).ToDictionary(view => view.Code);
        foreach (var code in rescored.SelectMany(cohort => cohort.Enterprises).Union(changed.Keys))
            next[code] = Scored(changed.GetValueOrDefault(code) ?? byCode[code].Enterprise, byKey);
        return new(snapshot.Sequence, engine, next, [.. keys.Select(one => byKey[one.Key])]);
    }

    private static ScoredEnterprise Scored(EnterpriseView enterprise, Dictionary<CohortKey, CohortScores> cohorts) => new(
        enterprise,
        [
            .. enterprise.Periods.Select(period => cohorts[new(enterprise.Cohort, period)])
                .Select(cohort => cohort.Row(cohort.IndexOf(enterprise.Code))),
        ]);
}
