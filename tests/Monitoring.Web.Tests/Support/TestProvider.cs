using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Net;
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
/// <param name="takes">The only way in which it accepts the client's secret.</param>
/// <param name="lists">The ways that its metadata lists, if any.</param>
public sealed class TestProvider(string takes = "client_secret_basic", string[]? lists = null) : IAsyncDisposable
{
    /// <summary>The subject whose tokens are signed with a key that the provider does not publish.</summary>
    public const string Forged = "forged";

    private const string Client = "monitoring", Secret = "the client: secret+%é";

    private readonly RsaSecurityKey key = new(RSA.Create(2048)) { KeyId = "one" };
    private readonly ConcurrentDictionary<string, (string Subject, string Email, string Nonce, string Challenge)> codes = new();
    private WebApplication? app;

    /// <summary>Where the platform last asked for the browser to be sent back to.</summary>
    public string? RedirectAddress { get; private set; }

    private string Issuer => app!.Urls.First();

    /// <returns>The platform's settings for it.</returns>
    public async Task<Dictionary<string, string?>> StartAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        var metadata = () => new Dictionary<string, object?>
        {
            ["issuer"] = Issuer,
            ["authorization_endpoint"] = $"{Issuer}/authorize",
            ["token_endpoint"] = $"{Issuer}/token",
            ["jwks_uri"] = $"{Issuer}/keys",
            ["token_endpoint_auth_methods_supported"] = lists,
        };
        app.MapGet("/.well-known/openid-configuration", () => metadata().Where(field => field.Value is not null).ToDictionary());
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

    public FormAgent AgentOf(Site service, string subject, string email) => SignIn(new FormAgent(service), subject, email);

    public FormAgent SignIn(FormAgent agent, string subject, string email)
    {
        agent.Cookies.SetCookies(new(Issuer), $"subject={subject}, email={email}");
        return agent;
    }

    public ValueTask DisposeAsync() => app?.DisposeAsync() ?? ValueTask.CompletedTask;

    private IResult Authorize(HttpRequest request)
    {
        var query = request.Query;
        RedirectAddress = query["redirect_uri"];
        var code = $"{Guid.NewGuid()}";
        codes[code] = (request.Cookies["subject"]!, request.Cookies["email"]!, query["nonce"]!, query["code_challenge"]!);
        return Results.Redirect(QueryHelpers.AddQueryString(
            query["redirect_uri"]!, new Dictionary<string, string?> { ["code"] = code, ["state"] = query["state"] }));
    }

    /// <summary>A request may use only one way to authenticate (RFC 6749, section 2.3).</summary>
    private bool IsFromClient(HttpRequest request, IFormCollection form)
    {
        var header = request.Headers.Authorization.ToString();
        if (takes == "client_secret_post")
            return header == "" && form["client_secret"] == Secret;
        if (form.ContainsKey("client_secret") || header.Split(' ') is not ["Basic", var encoded])
            return false;

        var parts = Encoding.ASCII.GetString(Convert.FromBase64String(encoded)).Split(':');
        return parts.Select(WebUtility.UrlDecode).SequenceEqual([Client, Secret]);
    }

    private async Task<IResult> TokenAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        if (!codes.TryRemove(form["code"]!, out var grant) || !IsFromClient(request, form)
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
