using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tenancy.Tenants;

/// <summary>An entry in the installation's directory of tenants.</summary>
/// <param name="Currency">That of statements which name none.</param>
public sealed record Tenant(string Id, string Name, string Currency, DateTimeOffset CreatedAt);

/// <summary>An event of the tenant's own stream, which holds all that its scores depend on besides its enterprises.</summary>
public abstract record TenantEvent : Recorded
{
    internal const string Stream = "tenant";
}

public sealed record TenantCreated(string Name, string Currency) : TenantEvent;
