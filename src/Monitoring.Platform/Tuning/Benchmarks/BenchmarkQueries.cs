using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tuning.Benchmarks;

public static class BenchmarkQueries
{
    /// <summary>Those in force, oldest first.</summary>
    public static async Task<Page<BenchmarkView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        return paging.Slice(ScoringConfiguration.Of(await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation)).Benchmarks);
    }

    /// <param name="name">What those who import it will see; the tenant's name unless set.</param>
    /// <param name="cohort">Only this one.</param>
    /// <param name="from">The first quarter.</param>
    /// <param name="to">The last quarter.</param>
    public static async Task<Answer<Benchmark>> ExportAsync(
        Requires<Can.Analyse> access, ScoreReader scores, CancellationToken cancellation, string? name = null,
        string? cohort = null, Quarter? from = null, Quarter? to = null)
    {
        var caller = access.Check();
        if (Labels.CheckLength("name", name) is { } tooLong)
            return Failure.Invalid([tooLong]);

        QueryFilters.CheckSpan(from, to);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var asked = (await snapshot.CohortsAsync(snapshot.Engine.CohortNamed(cohort) is { } named ? [named] : null, null, cancellation))
            .FindAll(size => !(size.Period < from) && !(size.Period > to));
        var large = asked.Where(size => size.Peers >= Benchmark.MinMembers).Select(size => size.Key).ToList();
        if (large.Count == 0)
            return Failure.NotFound($"No such cohort has {Benchmark.MinMembers} members or more, so there is nothing to export.");

        var whole = Benchmark.Of(Labels.Tidy(name) ?? (await snapshot.Session.TenantAsync(cancellation)).Name, snapshot.Engine, []);

        // A few cohorts at a time, so that the tenant's members are never all in memory.
        foreach (var keys in large.Chunk(16))
        {
            var members = (await snapshot.MembersAsync(keys, cancellation)).GroupBy(member => member.Key, (_, all) => all.ToList());
            whole = whole with { Cohorts = [.. whole.Cohorts, .. Benchmark.Of(whole.Name, snapshot.Engine, members).Cohorts] };
        }

        return whole with { LeftOut = asked.Count - large.Count };
    }
}
