using Marten;

namespace Monitoring.Platform.Core.Access;

/// <summary>Gives each request that has a <see cref="Caller"/> its <see cref="TenantScope"/>.</summary>
public static class RequestScopes
{
    /// <summary>
    /// A filter for routes whose requests have a <see cref="Caller"/> among their features once their parameters are bound.
    /// </summary>
    public static async ValueTask<object?> RunAsync(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        var http = invocation.HttpContext;
        if (http.Features.Get<Caller>() is not { } caller)
            return await next(invocation);

        var store = http.RequestServices.GetRequiredService<IDocumentStore>();
        using var scope = new TenantScope(caller, store);
        var answer = await next(invocation);
        await scope.ConfirmAsync(http.RequestAborted);
        return answer is IResult result ? new ScopedResult(result, caller, store) : answer;
    }

    /// <summary>A download reads its data while it is being sent, which is after the filter has returned.</summary>
    private sealed class ScopedResult(IResult result, Caller caller, IDocumentStore store) : IResult
    {
        public async Task ExecuteAsync(HttpContext httpContext)
        {
            using var scope = new TenantScope(caller, store);
            await result.ExecuteAsync(httpContext);
        }
    }
}
