using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Documents;

/// <summary>Compares JSON with the type that it is to become. The serialiser alone stops at one fault, and lets nulls into lists.</summary>
public static class JsonShape
{
    internal static void Check(JsonElement json, Type type, string path, FieldChecks checks)
    {
        var shape = JsonDocuments.Options.GetTypeInfo(type);
        switch (shape.PolymorphismOptions is null ? shape.Kind : JsonTypeInfoKind.None, json.ValueKind)
        {
            case (JsonTypeInfoKind.Object, JsonValueKind.Object):
                CheckObject(json, shape, path, checks);
                break;
            case (JsonTypeInfoKind.Dictionary, JsonValueKind.Object):
                foreach (var (name, field, value) in Members(json, path, checks))
                {
                    if (shape.KeyType != typeof(int) || IsPlainNumber(name))
                        Check(value, shape.ElementType!, field, checks);
                    else
                        checks.Refuse(field, UserMessage.Of("must-be-named-by-number", "must be named by a whole number."));
                }

                break;
            case (JsonTypeInfoKind.Enumerable, JsonValueKind.Array):
                foreach (var (index, element) in json.EnumerateArray().Index())
                    Check(element, shape.ElementType!, $"{path}[{index}]", checks);
                break;
            case (JsonTypeInfoKind.None, _) when Fits(json, type):
                break;
            default:
                checks.Refuse(path, UserMessage.Of("must-be", $"must be {Expectation(shape)}."));
                break;
        }
    }

    private static void CheckObject(JsonElement json, JsonTypeInfo shape, string path, FieldChecks checks)
    {
        var names = shape.Properties.Select(property => property.Name);
        foreach (var (name, field, value) in Members(json, path, checks))
        {
            if (shape.Properties.FirstOrDefault(property => property.Name == name) is not { } property)
                checks.Refuse(field, UserMessage.Of("unknown-field", $"is not a field here. These are: {names}."));
            else if (value.ValueKind != JsonValueKind.Null || !property.IsGetNullable)
                Check(value, property.PropertyType, field, checks);
        }

        foreach (var property in shape.Properties.Where(property => property.IsRequired && !json.TryGetProperty(property.Name, out _)))
            checks.Refuse(Within(path, property.Name), UserMessage.Of("must-be-given", "must be given."));
    }

    private static IEnumerable<(string Name, string Field, JsonElement Value)> Members(JsonElement json, string path, FieldChecks checks)
    {
        var seen = new HashSet<string>();
        foreach (var member in json.EnumerateObject())
        {
            var field = Within(path, member.Name);
            if (seen.Add(member.Name))
                yield return (member.Name, field, member.Value);
            else
                checks.Refuse(field, UserMessage.Of("given-twice", "is given twice."));
        }
    }

    /// <summary>A path is copied for everything under it, so a huge name is cut short.</summary>
    private static string Within(string path, string name) => LongText.Shorten(path.Length == 0 ? name : $"{path}.{name}");

    private static bool IsPlainNumber(string text) =>
        text is not ['0', _, ..] && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out _);

    private static bool Fits(JsonElement json, Type type)
    {
        if (json.ValueKind == JsonValueKind.Null)
            return Nullable.GetUnderlyingType(type) is not null;

        // The serialiser would take "class, division" as the sum of two values.
        if (type.IsEnum)
            return json.ValueKind == JsonValueKind.String && Words(type).Contains(json.GetString(), StringComparer.OrdinalIgnoreCase);
        try
        {
            return json.Deserialize(type, JsonDocuments.Options) is not double number || double.IsFinite(number);
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            return false;
        }
    }

    private static IEnumerable<string> Words(Type choice) => Enum.GetNames(choice).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName);

    /// <summary>What a value of that type looks like, to follow "must be".</summary>
    public static string Expected(JsonTypeInfo shape) => Expectation(shape).Text;

    /// <inheritdoc cref="Expected"/>
    public static UserMessage Expectation(JsonTypeInfo shape) => (Nullable.GetUnderlyingType(shape.Type) ?? shape.Type) switch
    {
        { IsEnum: true } choice => UserMessage.Of("expected-choice", $"one of: {Words(choice)}"),
        var type when type == typeof(int) => UserMessage.Of("expected-whole-number", "a whole number"),
        var type when type == typeof(double) || type == typeof(decimal) =>
            UserMessage.Of("expected-number", "a number, with no quotes"),
        var type when type == typeof(bool) => UserMessage.Of("expected-boolean", "true or false"),
        var type when type == typeof(string) => UserMessage.Of("expected-text", "text, in quotes"),
        var type when type == typeof(Quarter) => UserMessage.Of("expected-quarter", "a quarter such as \"2024Q1\""),
        var type when type == typeof(DateOnly) => UserMessage.Of("expected-date", "a date such as \"2024-05-01\""),
        var type when type == typeof(DateTimeOffset) =>
            UserMessage.Of("expected-time", "a time such as \"2024-05-01T12:00:00Z\""),
        var type when type == typeof(Guid) => UserMessage.Of("expected-id", "an id"),
        _ when shape.Kind == JsonTypeInfoKind.Enumerable => UserMessage.Of("expected-list", "a list"),
        _ => UserMessage.Of("expected-object", "an object"),
    };
}
