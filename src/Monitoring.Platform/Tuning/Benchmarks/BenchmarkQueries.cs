using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tuning.Benchmarks;

public static class BenchmarkQueries
{
    private const int MembersPerRead = 20_000;

    /// <summary>Those in force, oldest first.</summary>
    public static async Task<Page<BenchmarkView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var events = await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation);
        var configuration = ScoringConfiguration.Of(events);
        var sizes = await CohortRows.ListAsync(session, null, null, cancellation);
        return paging.Slice(configuration.Benchmarks.Select(benchmark => benchmark.WithCoverage(configuration.Engine.Policy, sizes)));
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

        QueryFilters.CheckRange(from, to);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        CohortId[]? wanted = snapshot.Engine.CohortNamed(cohort) is { } named ? [named] : null;
        var sizes = await snapshot.CohortsAsync(wanted, null, cancellation);
        var inRange = sizes.FindAll(size => (from is null || size.Period >= from) && (to is null || size.Period <= to));
        var largeEnough = inRange.FindAll(size => size.Peers >= Benchmark.MinMembers);
        if (largeEnough.Count == 0)
        {
            return Failure.NotFound(
                "benchmark-nothing-to-export",
                $"No such cohort has {Benchmark.MinMembers} members or more, so there is nothing to export.");
        }

        var title = Labels.Tidy(name) ?? (await snapshot.Session.TenantAsync(cancellation)).Name;
        var benchmark = Benchmark.Of(title, snapshot.Engine, []);

        // It reads a few cohorts at a time, so that the tenant's members are never all in memory.
        var progress = new ProgressCount(HeavyStep.Computing, largeEnough.Sum(size => size.Peers));
        foreach (var batch in largeEnough.InBatches(size => size.Peers, MembersPerRead))
        {
            var members = await snapshot.MembersAsync(batch.ConvertAll(size => size.Key), cancellation);
            var cohorts = members.GroupBy(member => member.Key, (_, ofCohort) => ofCohort.ToList());
            var part = Benchmark.Of(benchmark.Name, snapshot.Engine, cohorts);
            benchmark = benchmark with { Cohorts = [.. benchmark.Cohorts, .. part.Cohorts] };
            progress.Add(members.Count);
        }

        return benchmark with { LeftOut = inRange.Count - largeEnough.Count };
    }
}
