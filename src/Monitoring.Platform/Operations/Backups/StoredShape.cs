using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Monitoring.Analysis.Messages;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>
/// Compares stored JSON with the declaration of its type, so that a new event is covered without a line here. A field is needed if it
/// is <c>required</c>, or is a constructor's parameter that has no default and cannot be null. A field that is added to a released
/// type must therefore have a default, or be nullable.
/// </summary>
internal static class StoredShape
{
    private static readonly JsonSerializerOptions Options = CreateOptions();

    /// <param name="path">What the messages call the value.</param>
    /// <returns>The first fault, or null if there is none.</returns>
    public static UserMessage? FaultIn(JsonElement json, Type type, string path)
    {
        if (json.ValueKind == JsonValueKind.Null)
            return Nullable.GetUnderlyingType(type) is null ? Missing(path) : null;

        var shape = Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        return (shape.Kind, json.ValueKind) switch
        {
            (JsonTypeInfoKind.None, _) => IsValue(json, shape) ? null : Wrong(path),
            (JsonTypeInfoKind.Object, JsonValueKind.Object) => FaultInFields(json, shape, path),
            (JsonTypeInfoKind.Enumerable, JsonValueKind.Array) => FaultInItems(json.EnumerateArray(), shape, path),
            (JsonTypeInfoKind.Dictionary, JsonValueKind.Object) =>
                FaultInItems(json.EnumerateObject().Select(entry => entry.Value), shape, path),
            _ => Wrong(path),
        };
    }

    private static JsonSerializerOptions CreateOptions()
    {
        var options = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(allowIntegerValues: false) },
        };
        options.MakeReadOnly(populateMissingResolver: true);
        return options;
    }

    private static UserMessage? FaultInFields(JsonElement json, JsonTypeInfo shape, string path)
    {
        foreach (var field in shape.Properties.Where(field => field.Set is not null || field.AssociatedParameter is not null))
        {
            var fieldPath = $"{path}.{field.Name}";
            if (!json.TryGetProperty(field.Name, out var value))
            {
                if (field.IsRequired || field.AssociatedParameter is { HasDefaultValue: false, IsNullable: false })
                    return Missing(fieldPath);
                continue;
            }

            if (value.ValueKind == JsonValueKind.Null && field.IsSetNullable)
                continue;
            if (FaultIn(value, field.PropertyType, fieldPath) is { } fault)
                return fault;
        }

        return null;
    }

    private static UserMessage? FaultInItems(IEnumerable<JsonElement> items, JsonTypeInfo shape, string path) =>
        items.Select((item, index) => FaultIn(item, shape.ElementType!, $"{path}[{index}]")).FirstOrDefault(fault => fault is not null);

    private static bool IsValue(JsonElement json, JsonTypeInfo shape)
    {
        try
        {
            return json.Deserialize(shape) switch
            {
                // The serialiser reads "warning, critical" as the sum of two values, which may be no value at all.
                Enum word => Enum.IsDefined(shape.Type, word),
                double number => double.IsFinite(number),
                _ => true,
            };
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static UserMessage Missing(string path) => UserMessage.Of("backup-field-missing", $"{path} is missing.");

    private static UserMessage Wrong(string path) => UserMessage.Of("backup-field-wrong", $"{path} cannot have this value.");
}
