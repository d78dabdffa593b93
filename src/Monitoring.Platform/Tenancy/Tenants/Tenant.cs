using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tenancy.Tenants;

/// <summary>An entry in the installation's directory of tenants.</summary>
/// <param name="Currency">That of statements which name none.</param>
public sealed record Tenant(string Id, string Name, string Currency, DateTimeOffset CreatedAt)
{
    /// <summary>
    /// Tells this tenant from earlier and later ones with the same id. It is empty for a tenant made by the first release.
    /// </summary>
    [NotPublished]
    public Guid Incarnation { get; init; }
}

/// <summary>An event of the tenant's own stream, which holds all that its scores depend on besides its enterprises.</summary>
public abstract record TenantEvent : Recorded
{
    internal const string Stream = "tenant";
}

/// <param name="Edition">Which defaults the tenant started with. It is 0 for a tenant of release 0.1.0.</param>
public sealed record TenantCreated(string Name, string Currency, int Edition = 0) : TenantEvent
{
    /// <summary>A release raises this when it adds a default that must not take effect in existing tenants.</summary>
    internal const int CurrentEdition = 1;
}
