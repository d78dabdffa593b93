using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Tuning.Benchmarks;

internal sealed class BenchmarksFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var benchmarks = api.MapGroup("/benchmarks").WithTags("Benchmarks");
        benchmarks.MapGet("/export", BenchmarkQueries.ExportAsync).WithSummary("Export large cohorts' norms as a file")
            .Queued(HeavyKind.Benchmark, Effort.Rows, narrowedBy: "cohort");
        benchmarks.MapPost("", BenchmarkCommands.FromRequestAsync).WithSummary("Import such a file, raw or multipart");
        benchmarks.MapGet("", BenchmarkQueries.ListAsync).WithSummary("List the benchmarks in force");
        benchmarks.MapDelete("/{id}", BenchmarkCommands.RemoveAsync).WithSummary("Stop scoring against a benchmark");
    }
}
