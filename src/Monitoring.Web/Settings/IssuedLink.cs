using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Web.Settings;

/// <summary>A link that a page has just made, with whom it is for.</summary>
public sealed record IssuedLink(InvitationLink Link, string? Email);
