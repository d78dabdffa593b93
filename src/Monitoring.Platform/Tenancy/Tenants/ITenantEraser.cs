namespace Monitoring.Platform.Tenancy.Tenants;

/// <summary>Erases all the data that is stored under a tenant's id. Only Operations knows every place that holds some.</summary>
public interface ITenantEraser
{
    /// <summary>The caller holds the lock on the id, and the directory does not list the tenant.</summary>
    Task EraseAsync(string tenant, CancellationToken cancellation);
}
