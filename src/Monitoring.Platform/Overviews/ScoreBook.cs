using Microsoft.Extensions.Caching.Memory;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Access;
using Monitoring.Platform.Enterprises;
using Monitoring.Platform.Scoring;

namespace Monitoring.Platform.Overviews;

/// <param name="Rows">Oldest first.</param>
internal sealed record ScoredEnterprise(EnterpriseView Enterprise, List<ScoreRow> Rows);

/// <summary>All of a tenant's scores, by enterprise. They are stored by cohort, which no query could sort or page by score.</summary>
internal sealed record ScoreBook(
    long Sequence, Engine Engine, IReadOnlyList<ScoredEnterprise> Enterprises, IReadOnlyList<CohortScores> Cohorts)
{
    /// <exception cref="BadHttpRequestException">The tenant has no such method.</exception>
    public int IndexOf(string? method) => Engine.IndexOf(method ?? Engine.Methods[0].Id) is >= 0 and var index
        ? index
        : throw new BadHttpRequestException($"method must be one of: {string.Join(", ", Engine.Methods.Select(known => known.Id))}.");
}

/// <summary>Keeps the book of each tenant that is being looked at, until its scores change.</summary>
public sealed class ScoreBooks(ScoreReader scores) : IDisposable
{
    private const int MaxRows = 2_000_000;

    private readonly MemoryCache kept = new(new MemoryCacheOptions { SizeLimit = MaxRows });

    /// <summary>A number that grows whenever the tenant's scores or enterprises change.</summary>
    public async Task<long> VersionAsync(Caller caller, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        return snapshot.Sequence;
    }

    public void Dispose() => kept.Dispose();

    internal async Task<ScoreBook> OpenAsync(string tenant, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(tenant, cancellation);
        if (kept.Get<ScoreBook>(tenant) is { } book && book.Sequence == snapshot.Sequence)
            return book;

        var keys = (await CohortRows.ListAsync(snapshot.Session, null, null, cancellation)).ConvertAll(cohort => cohort.Key);
        var cohorts = await CohortRows.LoadAsync(snapshot.Session, snapshot.Engine, keys, cancellation);
        var enterprises = (await EnterpriseRows.FindAsync(snapshot.Session, new(), cancellation))
            .ToDictionary(enterprise => enterprise.Code, enterprise => new ScoredEnterprise(enterprise, new(enterprise.Periods.Count)));
        foreach (var cohort in cohorts)
        {
            for (var member = 0; member < cohort.Enterprises.Length; member++)
                enterprises[cohort.Enterprises[member]].Rows.Add(cohort.Row(member));
        }

        var keeping = new MemoryCacheEntryOptions
        {
            Size = cohorts.Sum(cohort => cohort.Enterprises.Length),
            SlidingExpiration = TimeSpan.FromMinutes(20)
        };
        return kept.Set(tenant, new ScoreBook(snapshot.Sequence, snapshot.Engine, [.. enterprises.Values], cohorts), keeping);
    }
}
