using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Core.Access;

/// <summary>Who is asking. It comes from the credential alone, and is the only source of a request's tenant.</summary>
/// <param name="Enterprises">The only ones that the caller may see; null for all.</param>
public sealed record Caller(string Tenant, Author Author, Role Role, string[]? Enterprises = null)
{
    public static Caller Operator { get; } = new("", new("operator", "The operator"), Role.Operator);

    /// <summary>That of the tenant which the credential belongs to. It tells that tenant from a later one with the same id.</summary>
    public Guid Incarnation { get; init; }

    public bool MaySee(string enterprise) => Enterprises?.Contains(enterprise) != false;
}
