using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Metadata;

namespace Monitoring.Platform.Core.Api;

/// <summary>
/// Limits every list, map and text in every JSON body. It reads the JSON itself before the route does, so the limits also hold in
/// parts that a route takes as raw JSON, such as a policy.
/// </summary>
internal static class BodyLimits
{
    public const int MaxEntries = 10_000;
    private const int MaxTextBytes = 100_000;
    private const int MaxNameBytes = 1_000;

    public static async Task EnforceAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var accepts = context.GetEndpoint()?.Metadata.GetMetadata<IAcceptsMetadata>();
        if (accepts?.ContentTypes is not ["application/json"] || !request.HasJsonContentType())
        {
            await next(context);
            return;
        }

        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, context.RequestAborted);
        if (FaultIn(AsUtf8(body, request)) is { } fault)
            throw new FailureException(fault);

        body.Position = 0;
        request.Body = body;
        await next(context);
    }

    public static Failure TooManyEntries(string field) =>
        Failure.Invalid(field, "body-list-too-long", $"{field} may have at most {MaxEntries} entries.");

    private static ReadOnlySpan<byte> AsUtf8(MemoryStream body, HttpRequest request)
    {
        var bytes = body.GetBuffer().AsSpan(0, (int)body.Length);
        if (request.GetTypedHeaders().ContentType?.Encoding is { } encoding and not UTF8Encoding)
            bytes = Encoding.UTF8.GetBytes(encoding.GetString(bytes));
        return bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
    }

    private static Failure? FaultIn(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        try
        {
            return reader.Read() ? FaultInValue(ref reader, []) : null;
        }
        catch (JsonException)
        {
            // The route stops at the same place or before it, and says what is wrong there.
            return null;
        }
    }

    /// <param name="path">The steps from the root to this value.</param>
    private static Failure? FaultInValue(ref Utf8JsonReader reader, List<Step> path)
    {
        if (reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject)
            return FaultInEntries(ref reader, path);
        if (reader.ValueSpan.Length <= MaxTextBytes)
            return null;

        var field = FieldAt(path);
        return Failure.Invalid(field, "body-value-too-long", $"{field} may take at most {MaxTextBytes} bytes.");
    }

    private static Failure? FaultInEntries(ref Utf8JsonReader reader, List<Step> path)
    {
        for (var index = 0; reader.Read() && reader.TokenType is not (JsonTokenType.EndArray or JsonTokenType.EndObject); index++)
        {
            if (index == MaxEntries)
                return TooManyEntries(FieldAt(path));

            string? name = null;
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                if (reader.ValueSpan.Length > MaxNameBytes)
                    return NameTooLong(FieldAt(path));
                name = Encoding.UTF8.GetString(reader.ValueSpan);
                reader.Read();
            }

            path.Add(new(name, index));
            if (FaultInValue(ref reader, path) is { } fault)
                return fault;
            path.RemoveAt(path.Count - 1);
        }

        return null;
    }

    private static Failure NameTooLong(string field) =>
        Failure.Invalid(field, "body-name-too-long", $"The name of a field in {field} may take at most {MaxNameBytes} bytes.");

    private static string FieldAt(List<Step> path)
    {
        var steps = path.Select(step => step.Name is null ? $"[{step.Index}]" : $".{step.Name}");
        return path.Count == 0 ? "body" : string.Concat(steps).TrimStart('.');
    }

    /// <param name="Name">Null for an entry of a list.</param>
    private readonly record struct Step(string? Name, int Index);
}
