using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Web.Settings;

/// <summary>A link that a page has just made, with whom it is for.</summary>
/// <param name="Tenant">The tenant that the operator invited to. Null for any other link.</param>
public sealed record IssuedLink(InvitationLink Link, string? Email, string? Tenant = null);
