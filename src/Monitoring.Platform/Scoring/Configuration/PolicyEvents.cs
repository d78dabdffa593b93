using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Configuration;

/// <summary>Holds the complete policy as it now stands, not only the fields that changed.</summary>
/// <param name="Policy">Its JSON as text, so that it is stored exactly as the API and files have it.</param>
public sealed record PolicyChanged(string Policy, string? Comment) : TenantEvent;
