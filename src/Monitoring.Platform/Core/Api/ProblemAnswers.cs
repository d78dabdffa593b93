using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.Options;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Storage;
using Npgsql;

namespace Monitoring.Platform.Core.Api;

/// <summary>Turns what the framework throws, or leaves blank, into problems that name their cause.</summary>
internal sealed partial class ProblemAnswers(IOptions<JsonOptions> json) : IExceptionHandler
{
    private static readonly Failure DatabaseIsAway = new(
        StatusCodes.Status503ServiceUnavailable,
        UserMessage.Of("database-away", "The database does not answer. Try again shortly."));

    private static readonly Failure NullCharacter = Failure.BadRequest("text-has-null", "Text cannot hold the character U+0000.");

    /// <summary>Gives a cause to the problems that the framework answers by itself. Only programs see these.</summary>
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
        if (FailureOf(exception, BodyOf(httpContext)) is not { } failure)
            return false;

        await failure.ExecuteAsync(httpContext);
        return true;
    }

    /// <param name="body">The shape that the request's body should have had, if it is known.</param>
    /// <returns>Null for an error that is a fault of ours.</returns>
    internal static Failure? FailureOf(Exception exception, JsonTypeInfo? body = null) => exception switch
    {
        FailureException refused => refused.Failure,
        BadHttpRequestException { InnerException: JsonException unreadable } => JsonFaults.Of(unreadable, body),
        BadHttpRequestException bad => new Failure(bad.StatusCode, Reword(bad.Message)),
        _ when TenantFence.IsRefusal(exception) => TenantFence.Refusal,
        _ when exception.IsOutage() => DatabaseIsAway,
        _ when exception.GetBaseException() is PostgresException { SqlState: PostgresErrorCodes.CharacterNotInRepertoire } => NullCharacter,
        _ => DamagedEvents.FailureOf(exception),
    };

    /// <summary>The framework's messages about binding speak of C# types and parameters, which mean nothing to a sender.</summary>
    private static UserMessage Reword(string message)
    {
        if (Unbound().Match(message) is { Success: true } unbound)
        {
            var name = JsonNamingPolicy.SnakeCaseLower.ConvertName(unbound.Groups["name"].Value);
            var expected = Expected(unbound.Groups["type"].Value);
            return UserMessage.Of("parameter-unreadable", $"{name} must be {expected}, not {unbound.Groups["value"].Value}.");
        }

        if (message.Contains("body", StringComparison.Ordinal) && message.Contains("parameter", StringComparison.Ordinal))
            return UserMessage.Of("body-missing", "The request needs a JSON body.");
        return UserMessage.Of("request-refused-by-server", $"{message}");
    }

    private static UserMessage Expected(string typeName) => typeName switch
    {
        nameof(Quarter) => UserMessage.Of("parameter-takes-quarter", "a quarter such as 2024Q1"),
        "bool" => UserMessage.Of("parameter-takes-flag", "true or false"),
        "int" or "long" => UserMessage.Of("parameter-takes-integer", "a whole number"),
        "decimal" or "double" => UserMessage.Of("parameter-takes-number", "a number"),
        nameof(DateTimeOffset) => UserMessage.Of("parameter-takes-time", "a time such as 2024-05-01T12:00:00Z"),
        nameof(AsOf) => UserMessage.Of("parameter-takes-time-or-date", "a time such as 2024-05-01T12:00:00Z, or a date"),
        _ => UserMessage.Of("parameter-takes-other", "something else"),
    };

    [GeneratedRegex("""^Failed to bind parameter "(Nullable<)?(?<type>\w+)>? (?<name>\w+)" from (?<value>".*")""")]
    private static partial Regex Unbound();

    private JsonTypeInfo? BodyOf(HttpContext context)
    {
        var endpoint = context.Features.Get<IExceptionHandlerFeature>()?.Endpoint;
        var bodyType = endpoint?.Metadata.GetMetadata<IAcceptsMetadata>()?.RequestType;
        return bodyType is null ? null : json.Value.SerializerOptions.GetTypeInfo(bodyType);
    }
}
