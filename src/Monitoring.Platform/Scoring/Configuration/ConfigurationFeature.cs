using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Scoring.Configuration;

/// <summary>The events of a tenant's own stream that its scores depend on. The commands that append them are in Tuning.</summary>
internal sealed class ConfigurationFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton<ScoringConfigurations>();

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<PolicyChanged>("policy_changed");
        store.Events.MapEventType<BenchmarkImported>("benchmark_imported");
        store.Events.MapEventType<BenchmarkRemoved>("benchmark_removed");
        store.Events.MapEventType<ModelAdopted>("model_adopted");
        store.Events.MapEventType<ModelRemoved>("model_removed");
    }
}
