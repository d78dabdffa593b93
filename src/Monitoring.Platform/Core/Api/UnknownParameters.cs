using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http.Metadata;

namespace Monitoring.Platform.Core.Api;

/// <summary>
/// Refuses a query parameter that a route does not take: a misspelt filter or option would otherwise give a wrong answer.
/// </summary>
internal static class UnknownParameters
{
    private static readonly ConcurrentDictionary<string, string[]> Known = new();

    public static ValueTask<object?> RefuseAsync(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        var context = invocation.HttpContext;
        if (context.Request.Query.Count == 0)
            return next(invocation);

        var known = Known.GetOrAdd(
            context.GetEndpoint()!.DisplayName!, (_, endpoint) => NamesOf(endpoint), (RouteEndpoint)context.GetEndpoint()!);
        if (context.Request.Query.Keys.Except([.. known, "wait"], StringComparer.OrdinalIgnoreCase).FirstOrDefault() is not { } stray)
            return next(invocation);
        var takes = known.Length == 0 ? "It takes none." : $"It takes: {string.Join(", ", known)}.";
        return ValueTask.FromResult<object?>(
            new Failure(StatusCodes.Status400BadRequest, $"'{stray}' is not a parameter of this request. {takes}"));
    }

    private static string[] NamesOf(RouteEndpoint endpoint) =>
    [
        .. from parameter in endpoint.Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
           let query = parameter.ParameterInfo.GetCustomAttributes(true).OfType<IFromQueryMetadata>().FirstOrDefault()
           where query is not null || (IsFromQuery(parameter) && endpoint.RoutePattern.GetParameter(parameter.Name) is null)
           select query?.Name ?? parameter.Name,
    ];

    private static bool IsFromQuery(IParameterBindingMetadata parameter) =>
        parameter.HasTryParse || parameter.ParameterInfo.ParameterType == typeof(string)
            || parameter.ParameterInfo.ParameterType == typeof(string[]);
}
