using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Indexes;

/// <param name="Rows">Oldest first.</param>
internal sealed record ScoredEnterprise(EnterpriseView Enterprise, List<ScoreRow> Rows)
{
    private string? searchText;

    /// <param name="folded">A search, as <see cref="SearchText.Fold"/> gives it.</param>
    public bool Matches(string folded)
    {
        searchText ??= SearchText.Of(Enterprise.Code, Enterprise.Name);
        return searchText.Contains(folded, StringComparison.Ordinal);
    }

    public ReviewedEnterprise ForReview() =>
        new(Enterprise.Code, Enterprise.Name, Enterprise.Sector, Enterprise.Region, Enterprise.Group, Enterprise.Closed, Rows);
}

/// <summary>
/// All of a tenant's scores in memory, by enterprise. The database stores them by cohort, in a form that SQL cannot sort or page by
/// score. An index never changes, so requests can share it.
/// </summary>
/// <param name="sequence">The sequence number of the last event that it reflects.</param>
internal sealed class ScoreIndex(
    long sequence, Engine engine, Dictionary<string, ScoredEnterprise> byCode, CohortScores[] cohorts)
{
    public long Sequence => sequence;

    public Engine Engine => engine;

    public IReadOnlyCollection<ScoredEnterprise> Enterprises => byCode.Values;

    /// <summary>In the ordinal order of their codes.</summary>
    public IReadOnlyList<ScoredEnterprise> ByCode => field ??= [.. byCode.Values.OrderBy(CodeOf, StringComparer.Ordinal)];

    /// <inheritdoc cref="ByCode"/>
    public IReadOnlyList<ReviewedEnterprise> ForReview => field ??= [.. ByCode.Select(scored => scored.ForReview())];

    /// <summary>By period.</summary>
    public IReadOnlyList<CohortScores> Cohorts => cohorts;

    public static ScoreIndex Empty(Engine engine) => new(-1, engine, [], []);

    public ScoredEnterprise? Find(string code) => byCode.GetValueOrDefault(code);

    public static async Task<ScoreIndex> OfAsync(PastSnapshot snapshot, CancellationToken cancellation)
    {
        var sizes = await snapshot.CohortsAsync(cohorts: null, period: null, cancellation);
        var scores = await snapshot.ScoresAsync(sizes.ConvertAll(size => size.Key), cancellation);
        var byKey = scores.ToDictionary(cohort => cohort.Key);
        var enterprises = await snapshot.EnterprisesAsync(new EnterpriseFilter(), cancellation);
        var scored = enterprises.ToDictionary(enterprise => enterprise.Code, enterprise => WithScores(enterprise, byKey));
        return new ScoreIndex(snapshot.Sequence, snapshot.Engine, scored, [.. scores]);
    }

    /// <exception cref="FailureException">The tenant has no such method.</exception>
    public int IndexOf(string? method) => Engine.MethodNamed(method ?? Engine.Methods[0].Id);

    /// <summary>The index of a later snapshot with the same configuration. It reads only what has been written since.</summary>
    public async Task<ScoreIndex> UpToAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var stored = await snapshot.CohortsSinceAsync(sequence, cancellation);
        var changedKeys = stored.Where(cohort => cohort.IsChanged).Select(cohort => cohort.Key).ToList();
        var rescored = await snapshot.ScoresAsync(changedKeys, cancellation);
        var byKey = cohorts.ToDictionary(cohort => cohort.Key);
        foreach (var cohort in rescored)
            byKey[cohort.Key] = cohort;

        var changedViews = await snapshot.EnterprisesSinceAsync(sequence, cancellation);
        var changedByCode = changedViews.ToDictionary(view => view.Code);
        var affectedCodes = rescored.SelectMany(cohort => cohort.Enterprises).Union(changedByCode.Keys);
        var nextByCode = new Dictionary<string, ScoredEnterprise>(byCode);
        foreach (var code in affectedCodes)
        {
            var enterprise = changedByCode.GetValueOrDefault(code) ?? byCode[code].Enterprise;
            nextByCode[code] = WithScores(enterprise, byKey);
        }

        return new ScoreIndex(snapshot.Sequence, snapshot.Engine, nextByCode, [.. stored.Select(cohort => byKey[cohort.Key])]);
    }

    private static string CodeOf(ScoredEnterprise scored) => scored.Enterprise.Code;

    private static ScoredEnterprise WithScores(EnterpriseView enterprise, Dictionary<CohortKey, CohortScores> cohorts)
    {
        var rows =
            from period in enterprise.Periods
            let cohort = cohorts[new CohortKey(enterprise.Cohort, period)]
            select cohort.Row(cohort.IndexOf(enterprise.Code));
        return new ScoredEnterprise(enterprise, [.. rows]);
    }
}
