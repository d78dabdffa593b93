using Marten;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Core.Access;

/// <summary>Turns each <see cref="Permission"/> into an authorization policy, and closes every route that names none.</summary>
internal sealed class AccessFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        var authorization = services.AddAuthorizationBuilder();
        authorization.AddFallbackPolicy("closed", policy => policy.RequireAssertion(MatchesNoRoute));

        foreach (var permission in Enum.GetValues<Permission>())
        {
            var roles = permission.Roles().Select(role => role.ToString());
            authorization.AddPolicy(permission.ToString(), policy => policy.RequireRole(roles));
        }
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services) => store.Listeners.Add(new TenantScope.CommitListener());

    public override Task PrepareAsync(IDocumentSession session, CancellationToken cancellation) =>
        TenantFence.InstallAsync(session, cancellation);

    /// <summary>Such a request is let through, so that it is answered with 404 or 405.</summary>
    private static bool MatchesNoRoute(AuthorizationHandlerContext context) =>
        context.Resource is HttpContext request && request.GetEndpoint() is not RouteEndpoint;
}
