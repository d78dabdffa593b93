using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http.Metadata;

namespace Monitoring.Platform.Core.Api;

/// <summary>
/// Refuses a query parameter that the route does not take. A misspelt filter or option would otherwise give a wrong answer in silence.
/// </summary>
internal static class UnknownParameters
{
    /// <summary>Every route accepts it, so that a client can add it to all its writes.</summary>
    private const string Wait = "wait";

    private static readonly ConcurrentDictionary<string, string[]> NamesByRoute = new();

    public static ValueTask<object?> RefuseAsync(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        var context = invocation.HttpContext;
        if (context.Request.Query.Count == 0)
            return next(invocation);

        var route = (RouteEndpoint)context.GetEndpoint()!;
        var known = NamesByRoute.GetOrAdd(route.DisplayName!, (_, endpoint) => NamesOf(endpoint), route);
        var unknown = context.Request.Query.Keys.Except([.. known, Wait], StringComparer.OrdinalIgnoreCase).FirstOrDefault();
        if (unknown is null)
            return next(invocation);

        var refusal = known.Length == 0
            ? Failure.BadRequest("parameter-unknown-none-taken", $"'{unknown}' is not a parameter of this request. It takes none.")
            : Failure.BadRequest("parameter-unknown", $"'{unknown}' is not a parameter of this request. It takes: {known}.");
        return ValueTask.FromResult<object?>(refusal);
    }

    private static string[] NamesOf(RouteEndpoint endpoint) =>
    [
        .. from parameter in endpoint.Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
           let query = parameter.ParameterInfo.GetCustomAttributes(true).OfType<IFromQueryMetadata>().FirstOrDefault()
           where query is not null || (IsSimpleValue(parameter) && endpoint.RoutePattern.GetParameter(parameter.Name) is null)
           select query?.Name ?? parameter.Name,
    ];

    /// <summary>The framework takes such a parameter from the path if the path names it, and otherwise from the query.</summary>
    private static bool IsSimpleValue(IParameterBindingMetadata parameter)
    {
        var type = parameter.ParameterInfo.ParameterType;
        return parameter.HasTryParse || type == typeof(string) || type == typeof(string[]);
    }
}
