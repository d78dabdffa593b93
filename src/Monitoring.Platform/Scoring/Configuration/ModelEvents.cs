using JasperFx.Events;
using Monitoring.Analysis.Warning;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Configuration;

/// <summary>The whole model is in the event, so that <c>as_of</c> and rebuilds never fit anything.</summary>
/// <param name="Model">Its JSON, as text.</param>
/// <param name="Fit">The job that made it; null if it was uploaded.</param>
public sealed record ModelAdopted(string Model, Guid? Fit) : TenantEvent
{
    /// <summary>The adoption in force after a tenant's events, if any.</summary>
    internal static IEvent? InForce(IEnumerable<IEvent> stream)
    {
        var last = stream.LastOrDefault(recorded => recorded.Data is ModelAdopted or ModelRemoved);
        return last?.Data is ModelAdopted ? last : null;
    }

    internal static WarningModel? ModelIn(IEnumerable<IEvent> stream) =>
        InForce(stream)?.Data is ModelAdopted adopted ? ModelJson.ReadStored(adopted.Model) : null;
}

public sealed record ModelRemoved : TenantEvent;
