using BenchmarkDotNet.Attributes;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Benchmarks.Harness;
using Monitoring.Host.Demo;
using Monitoring.Import;

namespace Monitoring.Benchmarks;

[MemoryDiagnoser]
public class EngineBenchmarks
{
    private readonly Engine engine = new(Policy.Default, Generator.Currency);
    private readonly Enterprise enterprise;
    private readonly Member[] cohort;
    private readonly CohortNorms norms;

    public EngineBenchmarks()
    {
        using var statements = new GeneratedFile(enterprises: 5_000, quarters: 8, sectors: 1);
        var loaded = LoadedFiles.Load([new InputFile("panel.csv", () => File.OpenRead(statements.Path))], new(), DateOnly.MaxValue);
        var all = loaded.Enterprises.Select(one => new Enterprise(one.Code, one.Ledger)).ToList();
        enterprise = all[0];
        cohort = [.. all.Select(one => engine.Prepare(one, GeneratedFile.Last))];
        norms = engine.Score(cohort).Norms;
    }

    [Benchmark(Description = "Prepare an enterprise's 8 quarters")]
    public Member[] Prepare() => engine.Prepare(enterprise);

    [Benchmark(Description = "Score a cohort of 5,000")]
    public CohortScores Score() => engine.Score(cohort);

    [Benchmark(Description = "Explain one assessment")]
    public Assessment Explain() => engine.Explain(enterprise, GeneratedFile.Last, norms);
}
