using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Storage;
using Npgsql;

namespace Monitoring.Platform.Core.Api;

/// <summary>Turns what the framework throws or leaves blank into problems that name their cause.</summary>
internal sealed partial class ProblemAnswers(IOptions<JsonOptions> json) : IExceptionHandler
{
    public static void FillIn(ProblemDetailsContext context) => context.ProblemDetails.Detail ??= context.ProblemDetails.Status switch
    {
        StatusCodes.Status401Unauthorized => "Send a valid API key, as 'Authorization: Bearer KEY'.",
        StatusCodes.Status403Forbidden => "This key's role may not do that.",
        StatusCodes.Status404NotFound => "There is nothing at this address. The reference is at /api.",
        StatusCodes.Status405MethodNotAllowed => "This address does not take that method.",
        StatusCodes.Status415UnsupportedMediaType => "Send the body as JSON, with 'Content-Type: application/json'.",
        _ => null,
    };

    public async ValueTask<bool> TryHandleAsync(HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        var failure = FailureOf(exception, BodyOf(httpContext));
        await (failure?.ExecuteAsync(httpContext) ?? Task.CompletedTask);
        return failure is not null;
    }

    internal static Failure? FailureOf(Exception exception, JsonTypeInfo? body = null) => exception switch
    {
        BadHttpRequestException { InnerException: JsonException unread } => JsonFaults.Of(unread, body),
        BadHttpRequestException bad => new Failure(bad.StatusCode, FromBinding(bad.Message)),
        FailureException refused => refused.Failure,
        _ when exception.IsOutage() =>
            new Failure(StatusCodes.Status503ServiceUnavailable, "The database does not answer. Try again shortly."),
        _ when exception.GetBaseException() is PostgresException { SqlState: PostgresErrorCodes.CharacterNotInRepertoire } =>
            new Failure(StatusCodes.Status400BadRequest, "Text cannot hold the character U+0000."),
        _ => null,
    };

    private JsonTypeInfo? BodyOf(HttpContext context) =>
        context.Features.Get<IExceptionHandlerFeature>()?.Endpoint?.Metadata.GetMetadata<IAcceptsMetadata>()?.RequestType is { } type
            ? json.Value.SerializerOptions.GetTypeInfo(type)
            : null;

    private static string FromBinding(string message)
    {
        if (Unbound().Match(message) is not { Success: true } unbound)
            return message.Contains("body", StringComparison.Ordinal) && message.Contains("parameter", StringComparison.Ordinal)
                ? "The request needs a JSON body."
                : message;

        var expected = unbound.Groups["type"].Value switch
        {
            "Quarter" => "a quarter such as 2024Q1",
            "bool" => "true or false",
            "int" or "long" => "a whole number",
            "decimal" or "double" => "a number",
            "DateTimeOffset" => "a time such as 2024-05-01T12:00:00Z",
            nameof(AsOf) => "a time such as 2024-05-01T12:00:00Z, or a date",
            _ => "something else",
        };
        var name = JsonNamingPolicy.SnakeCaseLower.ConvertName(unbound.Groups["name"].Value);
        return $"{name} must be {expected}, not {unbound.Groups["value"].Value}.";
    }

    [GeneratedRegex("""^Failed to bind parameter "(Nullable<)?(?<type>\w+)>? (?<name>\w+)" from (?<value>".*")""")]
    private static partial Regex Unbound();
}
