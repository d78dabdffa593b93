using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests.Support;

/// <summary>
/// An OpenID Connect provider on loopback: discovery, keys, and the code flow with PKCE. A cookie says who is signed in to it.
/// </summary>
public sealed class TestProvider : IAsyncDisposable
{
    /// <summary>The subject whose tokens are signed with a key that the provider does not publish.</summary>
    public const string Forged = "forged";

    private const string Client = "monitoring", Secret = "the-client-secret";

    private readonly RsaSecurityKey key = new(RSA.Create(2048)) { KeyId = "one" };
    private readonly ConcurrentDictionary<string, (string Subject, string Email, string Nonce, string Challenge)> codes = new();
    private WebApplication? app;

    private string Issuer => app!.Urls.First();

    /// <returns>The platform's settings for it.</returns>
    public async Task<Dictionary<string, string?>> StartAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        app.MapGet("/.well-known/openid-configuration", () => new Dictionary<string, string>
        {
            ["issuer"] = Issuer,
            ["authorization_endpoint"] = $"{Issuer}/authorize",
            ["token_endpoint"] = $"{Issuer}/token",
            ["jwks_uri"] = $"{Issuer}/keys",
        });
        var open = key.Rsa.ExportParameters(includePrivateParameters: false);
        app.MapGet("/keys", () => new
        {
            keys = new[] { new { kty = "RSA", kid = key.KeyId, n = Base64Url.EncodeToString(open.Modulus),
                e = Base64Url.EncodeToString(open.Exponent) } },
        });
        app.MapGet("/authorize", Authorize);
        app.MapPost("/token", TokenAsync);
        await app.StartAsync();
        return new()
        {
            ["Monitoring:Oidc:Authority"] = Issuer,
            ["Monitoring:Oidc:ClientId"] = Client,
            ["Monitoring:Oidc:ClientSecret"] = Secret,
            ["Monitoring:Oidc:Name"] = "SSO",
        };
    }

    public FormAgent AgentOf(Site service, string subject, string email)
    {
        var agent = new FormAgent(service);
        agent.Cookies.SetCookies(new(Issuer), $"subject={subject}, email={email}");
        return agent;
    }

    public ValueTask DisposeAsync() => app?.DisposeAsync() ?? ValueTask.CompletedTask;

    private IResult Authorize(HttpRequest request)
    {
        var query = request.Query;
        var code = $"{Guid.NewGuid()}";
        codes[code] = (request.Cookies["subject"]!, request.Cookies["email"]!, query["nonce"]!, query["code_challenge"]!);
        return Results.Redirect(QueryHelpers.AddQueryString(
            query["redirect_uri"]!, new Dictionary<string, string?> { ["code"] = code, ["state"] = query["state"] }));
    }

    private async Task<IResult> TokenAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        if (!codes.TryRemove(form["code"]!, out var grant) || form["client_secret"] != Secret
            || Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"]!))) != grant.Challenge)
        {
            return Results.BadRequest(new { error = "invalid_grant" });
        }

        var token = new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = Issuer,
            Audience = Client,
            Claims = new Dictionary<string, object>
            {
                ["sub"] = grant.Subject,
                ["email"] = grant.Email,
                ["name"] = "Named by SSO",
                ["nonce"] = grant.Nonce,
            },
            SigningCredentials = new(grant.Subject == Forged ? new RsaSecurityKey(RSA.Create(2048)) { KeyId = key.KeyId } : key, "RS256"),
        });
        return Results.Json(
            new Dictionary<string, string> { ["id_token"] = token, ["access_token"] = "unused", ["token_type"] = "Bearer" });
    }
}
