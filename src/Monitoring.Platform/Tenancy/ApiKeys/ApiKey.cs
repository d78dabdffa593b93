using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tenancy.ApiKeys;

/// <summary>Only the hash is stored. A key is 256 random bits, so a plain hash is as hard to reverse as a slow one.</summary>
public sealed record ApiKey(Guid Id, string Tenant, string Name, Role Role, string[]? Enterprises, string Hash, DateTimeOffset CreatedAt)
    : Credential
{
    internal const string AuthorPrefix = "key:";

    /// <summary>Whoever made it, by id as an author, and whoever made their key in turn. Null if that was not recorded.</summary>
    public string[]? MadeBy { get; init; }

    internal string AuthorId => $"{AuthorPrefix}{Id}";

    public static string NewSecret() => $"mon_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";

    internal static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    internal Caller AsCaller() => new(Tenant, new(AuthorId, Name), Role, Enterprises) { Incarnation = Incarnation };
}
