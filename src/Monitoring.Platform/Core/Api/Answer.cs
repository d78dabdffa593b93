using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;

namespace Monitoring.Platform.Core.Api;

/// <summary>What a command or query gives: a value, or why not. A route returns it as it is, and a page looks inside.</summary>
public sealed class Answer<T> : IResult, IEndpointMetadataProvider
    where T : class
{
    private Answer(T? value, Failure? failure)
    {
        Value = value;
        Failure = failure;
    }

    public T? Value { get; }

    public Failure? Failure { get; }

    [MemberNotNullWhen(true, nameof(Failure))]
    [MemberNotNullWhen(false, nameof(Value))]
    public bool Failed => Failure is not null;

    public static implicit operator Answer<T>(T value) => new(value, null);

    public static implicit operator Answer<T>(Failure failure) => new(null, failure);

    static void IEndpointMetadataProvider.PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(typeof(T) == typeof(Done)
            ? new ProducesResponseTypeMetadata(StatusCodes.Status204NoContent, typeof(void))
            : new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(T), ["application/json"]));

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var status = httpContext.GetEndpoint()?.Metadata.OfType<IProducesResponseTypeMetadata>()
            .FirstOrDefault(answer => answer.Type == typeof(T))?.StatusCode;
        var result = Failure ?? (Value is Done ? TypedResults.NoContent() : (IResult)TypedResults.Json(Value, statusCode: status));
        return result.ExecuteAsync(httpContext);
    }
}

/// <summary>The answer of a command that has nothing to tell.</summary>
public sealed class Done
{
    public static Done Value { get; } = new();
}

internal static class AnswerRoutes
{
    /// <summary>Sets the status of a successful <see cref="Answer{T}"/>, in the response and in the OpenAPI document alike.</summary>
    public static RouteHandlerBuilder Answers(this RouteHandlerBuilder route, int status)
    {
        route.Finally(endpoint =>
        {
            var usual = endpoint.Metadata.OfType<IProducesResponseTypeMetadata>()
                .First(answer => answer.StatusCode == StatusCodes.Status200OK);
            endpoint.Metadata[endpoint.Metadata.IndexOf(usual)] = new ProducesResponseTypeMetadata(
                status, usual.Type, [.. usual.ContentTypes]);
        });
        return route;
    }
}
