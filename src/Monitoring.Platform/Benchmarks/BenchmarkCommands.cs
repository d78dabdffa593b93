using System.Security.Cryptography;
using System.Text;
using Marten;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Access;
using Monitoring.Platform.Api;
using Monitoring.Platform.Policies;
using Monitoring.Platform.Scoring;

namespace Monitoring.Platform.Benchmarks;

public static class BenchmarkCommands
{
    /// <summary>About 3,500 cohort-quarters: every division of the economy for ten years.</summary>
    public const int MaxBytes = 28_000_000;

    private const int MostInForce = 20;

    /// <summary>A file that is already in force changes nothing.</summary>
    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<BenchmarkView>> ImportAsync(
        Stream file, Caller caller, IDocumentStore store, ProjectionProgress progress, CancellationToken cancellation, bool wait = false)
    {
        if (await ContentsAsync(file, cancellation) is not { } contents)
            return new Failure(
                StatusCodes.Status413PayloadTooLarge, $"A benchmark may be {MaxBytes / 1_000_000} MB at most. Export fewer quarters.");
        var read = BenchmarkJson.Read(contents);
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
        string id, Caller caller, IDocumentStore store, ProjectionProgress progress, CancellationToken cancellation, bool wait = false)
    {
        await using (var writer = await TenantWriter.BeginAsync(store, caller.Tenant, cancellation))
        {
            if (!BenchmarkImported.InForce(writer.Events).Exists(import => BenchmarkImported.IdOf(import) == id))
                return Failure.NotFound("There is no such benchmark.");
            await writer.CommitAsync(new BenchmarkRemoved(id) { By = caller.Author }, cancellation);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return Done.Value;
    }

    /// <summary>The file is the body itself, or the one file of a form.</summary>
    internal static async Task<Answer<BenchmarkView>> UploadAsync(
        HttpRequest request, Caller caller, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        if (request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) != true)
            return await ImportAsync(request.Body, caller, store, progress, cancellation, wait);
        try
        {
            await request.ReadFormAsync(cancellation);
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not BadHttpRequestException)
        {
            return new Failure(StatusCodes.Status400BadRequest, "The form is malformed, or cut short.");
        }

        if (request.Form.Files is not [var only])
            return Failure.Invalid("file", "Send one benchmark file at a time.");
        await using var file = only.OpenReadStream();
        return await ImportAsync(file, caller, store, progress, cancellation, wait);
    }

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

    /// <summary>Null if it is too large.</summary>
    private static async Task<byte[]?> ContentsAsync(Stream file, CancellationToken cancellation)
    {
        using var contents = new MemoryStream();
        var block = new byte[1 << 16];
        while (contents.Length <= MaxBytes && await file.ReadAsync(block, cancellation) is > 0 and var count)
            contents.Write(block, 0, count);
        return contents.Length <= MaxBytes ? contents.ToArray() : null;
    }
}
