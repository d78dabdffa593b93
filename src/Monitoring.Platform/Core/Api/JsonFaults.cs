using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Monitoring.Analysis.Documents;

namespace Monitoring.Platform.Core.Api;

/// <summary>Says what is wrong with a body that could not be read, in its own field names.</summary>
internal static partial class JsonFaults
{
    /// <param name="body">What it was to become, if that is known.</param>
    public static Failure Of(JsonException error, JsonTypeInfo? body)
    {
        if (error.InnerException is JsonException)
        {
            return Failure.BadRequest(
                "body-not-json", $"The body is not valid JSON: see line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}.");
        }

        var path = $"{error.Path}{(error as SummedWordsException)?.Step}".TrimStart('$', '.');
        if (Missing().Match(error.Message) is { Success: true } missing)
        {
            var lacking = $"{path}.{missing.Groups[1].Value}".TrimStart('.');
            return Failure.Invalid(lacking, "body-field-missing", $"{lacking} must be given.");
        }

        // The serialiser tells these cases apart only by its text.
        var field = path.Length == 0 ? "body" : path;
        if (error.Message.Contains("could not be mapped", StringComparison.Ordinal))
            return Failure.Invalid(field, "body-field-unknown", $"{field} is not a field of this request.");
        if (error.Message.Contains("duplicate", StringComparison.OrdinalIgnoreCase))
            return Failure.Invalid(field, "body-field-repeated", $"{field} is given twice.");
        if (ShapeAt(body, path) is { } shape)
            return Failure.Invalid(field, "body-field-wrong-type", $"{field} must be {JsonShape.Expectation(shape)}.");
        return Failure.Invalid(field, "body-field-wrong-value", $"{field} does not take this kind of value.");
    }

    /// <summary>The serialiser reads "warning, critical" as the sum of two values, which may be no value at all.</summary>
    public static void RefuseSummedWords(JsonTypeInfo shape)
    {
        var choices = shape.Properties.Where(field => (Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType).IsEnum)
            .ToList();
        if (choices.Count == 0)
            return;
        shape.OnDeserialized = read =>
        {
            if (choices.Find(field => field.Get?.Invoke(read) is { } value && !Enum.IsDefined(value.GetType(), value)) is { } summed)
                throw new SummedWordsException($".{summed.Name}");
        };
    }

    private static JsonTypeInfo? ShapeAt(JsonTypeInfo? shape, string path)
    {
        foreach (var step in path.Split(['.', '['], StringSplitOptions.RemoveEmptyEntries))
        {
            var inner = shape?.ElementType ?? shape?.Properties.FirstOrDefault(field => field.Name == step)?.PropertyType;
            shape = inner is null ? null : shape!.Options.GetTypeInfo(inner);
        }

        return shape;
    }

    [GeneratedRegex(@"missing required properties[^:]*: '?(\w+)")]
    private static partial Regex Missing();

    private sealed class SummedWordsException(string step) : JsonException
    {
        public string Step { get; } = step;
    }
}
