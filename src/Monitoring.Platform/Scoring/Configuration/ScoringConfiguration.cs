using System.Runtime.CompilerServices;
using JasperFx.Events;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Configuration;

/// <summary>A tenant's policy, benchmarks and model at one time: all that its scores depend on besides its enterprises.</summary>
/// <param name="Version">How many times the policy was changed; 0 is the defaults.</param>
/// <param name="Benchmarks">Those in force, oldest first.</param>
internal sealed record ScoringConfiguration(Engine Engine, int Version, IReadOnlyList<BenchmarkView> Benchmarks)
{
    /// <summary>For the methods and the policy.</summary>
    private const long BytesOfEngine = 50_000;

    private readonly ConditionalWeakTable<ExchangeRates, ScoringConfiguration> byRates = [];

    /// <summary>An estimate, without the rates. Benchmarks and a model are taken to need as much as the text that they came from.</summary>
    public long Bytes { get; private init; } = BytesOfEngine;

    /// <summary>The same rates give the same engine, so whatever is cached by engine stays in use.</summary>
    public ScoringConfiguration WithRates(ExchangeRates rates) =>
        rates.Count == 0 ? this : byRates.GetValue(rates, _ => new ScoringConfiguration(Engine.WithRates(rates), Version, Benchmarks));

    /// <param name="stream">The events of the tenant's own stream, from its creation up to that time.</param>
    public static ScoringConfiguration Of(IEnumerable<IEvent> stream)
    {
        var events = stream.ToList();
        var data = events.ConvertAll(recorded => recorded.Data);
        var currency = data.OfType<TenantCreated>().Single().Currency;
        var policyChanges = data.OfType<PolicyChanged>().ToList();
        var policy = policyChanges is [.., var last] ? PolicyJson.ReadStored(last.Policy) : Policy.Default;
        var model = ModelAdopted.ModelIn(events);
        var imports = BenchmarkImported.InForce(events);
        var benchmarks = imports.ConvertAll(import => BenchmarkJson.ReadStored(((BenchmarkImported)import.Data).Benchmark));

        var engine = new Engine(policy.WithModel(model), currency, benchmarks);
        var views = benchmarks.Zip(imports, (benchmark, import) => BenchmarkView.Of(benchmark, import, policy));
        var texts = imports.Select(import => ((BenchmarkImported)import.Data).Benchmark)
            .Append((ModelAdopted.InForce(events)?.Data as ModelAdopted)?.Model);
        return new ScoringConfiguration(engine, policyChanges.Count, [.. views]) { Bytes = BytesOfEngine + texts.Sum(Footprint.Of) };
    }
}
