using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Tuning.Benchmarks;

internal sealed class BenchmarksFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var benchmarks = api.MapGroup("/benchmarks").WithTags("Benchmarks");
        benchmarks.MapGet("/export", BenchmarkQueries.ExportAsync).Needs(Permission.Analyse, "Export large cohorts' norms as a file");
        benchmarks.MapPost("", BenchmarkCommands.FromRequestAsync).Needs(Permission.Administer, "Import such a file, raw or multipart");
        benchmarks.MapGet("", BenchmarkQueries.ListAsync).Needs(Permission.ReadPeers, "List the benchmarks in force");
        benchmarks.MapDelete("/{id}", BenchmarkCommands.RemoveAsync).Needs(Permission.Administer, "Stop scoring against a benchmark");
    }
}
