using System.Security.Claims;
using System.Text.Encodings.Web;
using Marten;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tenancy.ApiKeys;

internal sealed class KeyAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, IDocumentStore store,
    PlatformSettings settings, PlacementCheck placement)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Bearer";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var header = Request.Headers.Authorization.ToString();
        if (!header.StartsWith($"{Name} ", StringComparison.OrdinalIgnoreCase)
            || Context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
            return AuthenticateResult.NoResult();
        if (await FindAsync(ApiKey.HashOf(header[Name.Length..].Trim())) is not { } caller)
            return AuthenticateResult.Fail("No such key.");

        await placement.VerifyOnceAsync(caller, Context.RequestAborted);
        Context.Features.Set(caller);
        var identity = new ClaimsIdentity([new Claim(ClaimTypes.Role, caller.Role.ToString())], Name);
        return AuthenticateResult.Success(new(new ClaimsPrincipal(identity), Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = Name;
        return base.HandleChallengeAsync(properties);
    }

    // Never cached, so that a deleted key is dead at once on every node. Hashes are compared, so timing tells nothing of a key.
    private async Task<Caller?> FindAsync(string hash)
    {
        if (hash == ApiKey.HashOf(settings.OperatorKey))
            return Caller.Operator;
        await using var session = store.PlatformSession();
        return (await session.Query<ApiKey>().FirstOrDefaultAsync(key => key.Hash == hash, Context.RequestAborted))?.AsCaller();
    }
}
