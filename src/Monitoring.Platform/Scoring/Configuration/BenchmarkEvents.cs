using JasperFx.Events;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Configuration;

/// <summary>The whole file is in the event, so that scoring never reads anything of the tenant that made it.</summary>
/// <param name="Id">A digest of its contents.</param>
/// <param name="Benchmark">Its JSON, as text.</param>
public sealed record BenchmarkImported(string Id, string Benchmark) : TenantEvent
{
    /// <summary>The imports in a tenant's stream that have not been removed, oldest first.</summary>
    internal static List<IEvent> InForce(IEnumerable<IEvent> stream)
    {
        var imports = new List<IEvent>();
        foreach (var recorded in stream)
        {
            if (recorded.Data is BenchmarkImported)
                imports.Add(recorded);
            else if (recorded.Data is BenchmarkRemoved removed)
                imports.RemoveAll(import => IdOf(import) == removed.Id);
        }

        return imports;
    }

    internal static string IdOf(IEvent import) => ((BenchmarkImported)import.Data).Id;
}

public sealed record BenchmarkRemoved(string Id) : TenantEvent;
