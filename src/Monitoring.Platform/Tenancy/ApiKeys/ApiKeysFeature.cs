using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Tenancy.ApiKeys;

internal sealed class ApiKeysFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddAuthenticationCore(authentication =>
        {
            authentication.AddScheme<KeyAuthentication>(KeyAuthentication.Name, null);
            authentication.DefaultScheme = KeyAuthentication.Name;
        });
        services.AddWebEncoders();
        services.AddSingleton<KeyLookup>().AddSingleton<CallerLookup>().AddSingleton<ICallerSource, KeyCallers>();
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services) =>
        store.Schema.For<ApiKey>().DocumentAlias("api_key").UniqueIndex(key => key.Hash).Index(key => key.Tenant);

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var keys = api.MapGroup("/keys").WithTags("Keys");
        keys.MapPost("", Keys.CreateAsync).WithSummary("Make a key").Answers(StatusCodes.Status201Created);
        keys.MapGet("", Keys.ListAsync).WithSummary("List the tenant's keys");
        keys.MapDelete("/{id:guid}", Keys.DeleteAsync).WithSummary("Delete a key, at once");
    }
}
