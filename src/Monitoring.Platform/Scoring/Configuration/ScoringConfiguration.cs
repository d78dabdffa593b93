using JasperFx.Events;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Configuration;

/// <summary>The whole policy, as it now stands.</summary>
/// <param name="Policy">Its JSON as text, so that it is stored exactly as the API and files have it.</param>
public sealed record PolicyChanged(string Policy, string? Comment) : TenantEvent;

/// <summary>A tenant's own stream after some of its events: all that its scores depend on besides its enterprises.</summary>
/// <param name="Version">How many times the policy was changed; 0 is the defaults.</param>
/// <param name="Benchmarks">Those in force, oldest first.</param>
internal sealed record ScoringConfiguration(Engine Engine, int Version, IReadOnlyList<BenchmarkView> Benchmarks)
{
    public static ScoringConfiguration Of(IEnumerable<IEvent> stream)
    {
        var events = stream.ToList();
        var data = events.ConvertAll(recorded => recorded.Data);
        var changes = data.OfType<PolicyChanged>().ToList();
        var benchmarks = BenchmarkImported.InForce(events)
            .ConvertAll(recorded => (Source: recorded, File: BenchmarkJson.ReadStored(((BenchmarkImported)recorded.Data).Benchmark)));
        var policy = changes is [.., var last] ? PolicyJson.ReadStored(last.Policy) : Policy.Default;
        var engine = new Engine(
            policy.WithModel(ModelAdopted.ModelIn(events)), data.OfType<TenantCreated>().Single().Currency,
            benchmarks.ConvertAll(entry => entry.File));
        return new(engine, changes.Count, benchmarks.ConvertAll(entry => BenchmarkView.Of(entry.File, entry.Source, policy)));
    }
}
