using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tenancy.People;

/// <summary>Someone who signs in to the pages. A class, because ASP.NET Core Identity changes it in place.</summary>
public sealed class Person
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    /// <summary>In lower case.</summary>
    public required string Email { get; init; }

    public required string Name { get; set; }

    public string? PasswordHash { get; set; }

    /// <summary>The issuer and subject by which an OpenID Connect provider knows the person.</summary>
    public string? Login { get; set; }

    /// <summary>en or uk: the language in which the person last used the pages. E-mail about filings is written in it.</summary>
    public string? Language { get; set; }

    public int FailedAttempts { get; set; }

    public DateTimeOffset? LockedUntil { get; set; }

    /// <summary>
    /// An address as it is stored, for finding a person. Null if nobody could have it. It is not checked for being deliverable.
    /// </summary>
    internal static string? EmailOf(string? text) =>
        text?.Trim() is { Length: > 0 and <= EmailAddress.MaxLength } bare && !bare.Any(char.IsControl) ? bare.ToLowerInvariant() : null;
}

/// <summary>A person's role in one tenant.</summary>
/// <param name="Enterprises">For a submitter: the only ones that it may see.</param>
public sealed record Membership(Guid Id, string Tenant, Guid Person, Role Role, string[]? Enterprises) : Credential
{
    internal const string AuthorPrefix = "person:";

    internal string AuthorId => $"{AuthorPrefix}{Person}";

    internal Caller AsCaller(Person person) => new(Tenant, new(AuthorId, person.Name), Role, Enterprises) { Incarnation = Incarnation };
}

/// <summary>A link that works once. Only its hash is stored.</summary>
/// <param name="Tenant">Null if the link only lets an existing person choose a new password.</param>
public sealed record Invitation(
    Guid Id, string? Tenant, string Email, Role Role, string[]? Enterprises, string Hash, DateTimeOffset ExpiresAt) : Credential
{
    /// <summary>Whoever made it, by their id as an author. Null in an invitation of the first release.</summary>
    public string? InvitedBy { get; init; }

    /// <param name="inviters">Those who may invite to its tenant now.</param>
    internal bool IsOpen(DateTimeOffset now, IReadOnlySet<string> inviters) =>
        ExpiresAt > now && (InvitedBy is null || inviters.Contains(InvitedBy));
}

/// <summary>One browser's sign-in. Its cookie holds only the id, so deleting this ends it on every node.</summary>
/// <param name="Person">Null for the operator.</param>
/// <param name="OperatorHash">That of the operator's key when it was used, so that a new key ends the sign-in.</param>
public sealed record BrowserSession(Guid Id, Guid? Person, string? OperatorHash, DateTimeOffset ExpiresAt);
