using System.Security.Cryptography;
using System.Text;
using Marten;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tuning.Benchmarks;

public static class BenchmarkCommands
{
    /// <summary>About 3,500 cohort-quarters: every division of the economy for ten years.</summary>
    public const int MaxBytes = 28_000_000;

    private const int MostInForce = 20;

    /// <summary>A file that is already in force changes nothing.</summary>
    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<BenchmarkView>> ImportAsync(
        IAsyncEnumerable<IncomingFile> files, Requires<Can.Administer> access, IDocumentStore store,
        ProjectionProgress progress, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var given = await SmallFiles.ReadAsync(files, MaxBytes, cancellation);
        if (given.Failure is { Status: StatusCodes.Status413PayloadTooLarge } tooLarge)
            return tooLarge with { Detail = $"A benchmark may be {MaxBytes / 1_000_000} MB at most. Export fewer quarters." };
        if (given.Value is not [var file])
            return given.Failure ?? Failure.Invalid("file", "Send one benchmark file at a time.");
        var read = BenchmarkJson.Read(file.Bytes);
        if (read.IsRefused)
            return Failure.Invalid(read.Findings);

        var json = BenchmarkJson.Write(read.Value);
        var id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json)), 0, 12);
        BenchmarkView view;
        Policy policy;
        await using (var writer = await TenantWriter.BeginAsync(store, caller.Tenant, cancellation))
        {
            var inForce = BenchmarkImported.InForce(writer.Events);
            var same = inForce.Find(import => BenchmarkImported.IdOf(import) == id);
            if (same is null && inForce.Count >= MostInForce)
                return Failure.Conflict($"There are already {MostInForce} benchmarks. Remove one first.");
            if (same is null)
                await writer.CommitAsync(new BenchmarkImported(id, json) { By = caller.Author }, cancellation);
            policy = PolicyQueries.PolicyOf(PolicyQueries.VersionsIn(writer.Events)[^1]);
            view = BenchmarkView.Of(read.Value, same ?? writer.Events[^1], policy);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        await using var session = store.QuerySession(caller.Tenant);
        var sizes = await CohortRows.ListAsync(session, null, null, cancellation);
        return view with { Problems = [.. view.Problems, .. Uncovered(read.Value, policy, sizes)] };
    }

    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<Done>> RemoveAsync(
        string id, Requires<Can.Administer> access, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        await using (var writer = await TenantWriter.BeginAsync(store, caller.Tenant, cancellation))
        {
            if (!BenchmarkImported.InForce(writer.Events).Exists(import => BenchmarkImported.IdOf(import) == id))
                return Failure.NotFound("There is no such benchmark.");
            await writer.CommitAsync(new BenchmarkRemoved(id) { By = caller.Author }, cancellation);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return Done.Value;
    }

    /// <param name="wait">Answer only when scores reflect it.</param>
    internal static Task<Answer<BenchmarkView>> FromRequestAsync(
        HttpRequest http, Requires<Can.Administer> access, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false) =>
        ImportAsync(RequestFiles.ReadAsync(http, null, cancellation), access, store, progress, cancellation, wait);

    /// <summary>Names the cohorts that are too small in their latest quarter, and that this benchmark has nothing for.</summary>
    private static IEnumerable<Finding> Uncovered(Benchmark benchmark, Policy policy, IEnumerable<CohortSize> sizes)
    {
        var engine = new Engine(policy, benchmark.Currency, [benchmark]);
        var names = sizes.GroupBy(size => size.Cohort, (_, quarters) => quarters.MaxBy(size => size.Period)!)
            .Where(size => size.Peers < policy.MinPeers && engine.BenchmarkFor(size.Key, size.Peers) is null)
            .Select(size => $"{size.Cohort} ({size.Period})").Order(StringComparer.Ordinal).ToList();
        var message = $"These cohorts have too few members, and it does not cover them: {string.Join(", ", names)}.";
        return names.Count == 0 ? [] : [new(Severity.Notice, "benchmark-uncovered", message, "cohorts")];
    }
}
