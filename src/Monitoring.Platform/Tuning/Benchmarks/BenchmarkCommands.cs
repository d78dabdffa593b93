using System.Security.Cryptography;
using System.Text;
using Marten;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Messages;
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

    private const int MaxInForce = 20;

    /// <summary>A file that is already in force changes nothing.</summary>
    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<BenchmarkView>> ImportAsync(
        IAsyncEnumerable<IncomingFile> files, Requires<Can.Administer> access, IDocumentStore store,
        ProjectionProgress progress, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var upload = await SmallFiles.ReadAsync(files, MaxBytes, cancellation);
        if (upload.Failed)
            return upload.Failure.Status == StatusCodes.Status413PayloadTooLarge ? TooLarge() : upload.Failure;
        if (upload.Value is not [var file])
            return Failure.Invalid("file", "benchmark-several-files", "Send one benchmark file at a time.");
        var read = BenchmarkJson.Read(file.Bytes);
        if (read.IsRefused)
            return Failure.Invalid(read.Findings);

        var benchmark = read.Value;
        var json = BenchmarkJson.Write(benchmark);
        var id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json)), 0, 12);
        BenchmarkView view;
        Policy policy;
        await using (var writer = await TenantWriter.BeginAsync(store, caller.Tenant, cancellation))
        {
            var inForce = BenchmarkImported.InForce(writer.Events);
            var import = inForce.Find(recorded => BenchmarkImported.IdOf(recorded) == id);
            if (import is null)
            {
                if (inForce.Count >= MaxInForce)
                    return Failure.Conflict("benchmark-limit-reached", $"There are already {MaxInForce} benchmarks. Remove one first.");
                await writer.CommitAsync(new BenchmarkImported(id, json) { By = caller.Author }, cancellation);
                import = writer.Events[^1];
            }

            policy = PolicyQueries.PolicyOf(PolicyQueries.VersionsIn(writer.Events)[^1]);
            view = BenchmarkView.Of(benchmark, import, policy);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        await using var session = store.QuerySession(caller.Tenant);
        var sizes = await CohortRows.ListAsync(session, null, null, cancellation);
        view = view.WithCoverage(policy, sizes);
        return view with { Problems = [.. view.Problems, .. Uncovered(benchmark, policy, sizes)] };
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
                return Failure.NotFound("benchmark-not-found", "There is no such benchmark.");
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

    private static Failure TooLarge() => new(
        StatusCodes.Status413PayloadTooLarge,
        UserMessage.Of("benchmark-too-large", $"A benchmark may be {MaxBytes / 1_000_000} MB at most. Export fewer quarters."));

    /// <summary>Names the cohorts that are too small in their latest quarter, and that this benchmark has nothing for.</summary>
    private static IEnumerable<Finding> Uncovered(Benchmark benchmark, Policy policy, IEnumerable<CohortSize> sizes)
    {
        var engine = new Engine(policy, benchmark.Currency, [benchmark]);
        var latestSizes = sizes.GroupBy(size => size.Key.Id, (_, quarters) => quarters.MaxBy(size => size.Period)!);
        var uncovered = latestSizes
            .Where(size => size.Peers < policy.MinPeers && engine.BenchmarkFor(size.Key, size.Peers) is null)
            .Select(size => UserMessage.Of("benchmark-cohort-in-quarter", $"{size.Cohort} ({size.Period})"))
            .OrderBy(name => name.Text, StringComparer.Ordinal)
            .ToList();
        if (uncovered.Count == 0)
            return [];

        var message = UserMessage.Of(
            "benchmark-cohorts-uncovered", $"These cohorts have too few members, and it does not cover them: {uncovered}.");
        return [new Finding(Severity.Notice, "benchmark-uncovered", message, "cohorts")];
    }
}
