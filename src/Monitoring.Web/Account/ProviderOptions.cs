using System.ComponentModel.DataAnnotations;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Web.Account;

/// <summary>The OpenID Connect provider that people may sign in through.</summary>
[SettingsSection("Oidc")]
public sealed class ProviderOptions : IValidatableObject
{
    public string? Authority { get; set; }

    public string? ClientId { get; set; }

    public string? ClientSecret { get; set; }

    /// <summary>How the secret is sent. If this is not set, the provider's metadata decides.</summary>
    [AllowedValues(null, SecretSender.Basic, SecretSender.Post, ErrorMessage = $"{SecretSender.Basic} or {SecretSender.Post}")]
    public string? ClientAuthentication { get; set; }

    public string? Name { get; set; }

    /// <summary>What the sign-in button calls the provider. Null if none is set.</summary>
    public string? DisplayName => AuthorityUri is { } authority ? Name ?? authority.Host : null;

    internal Uri? AuthorityUri => Uri.TryCreate(Authority, UriKind.Absolute, out var authority) ? authority : null;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Authority is null && ClientId is null)
            yield break;
        if (AuthorityUri is not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true }))
            yield return new("the provider's address: https, unless it is on loopback", [nameof(Authority)]);
        if (ClientId is null)
            yield return new("set, since an authority is", [nameof(ClientId)]);
    }
}
