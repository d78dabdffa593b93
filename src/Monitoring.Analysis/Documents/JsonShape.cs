using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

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
                    if (checks.Require(shape.KeyType != typeof(int) || IsPlainNumber(name), field, "must be named by a whole number."))
                        Check(value, shape.ElementType!, field, checks);
                }

                break;
            case (JsonTypeInfoKind.Enumerable, JsonValueKind.Array):
                foreach (var (index, element) in json.EnumerateArray().Index())
                    Check(element, shape.ElementType!, $"{path}[{index}]", checks);
                break;
            case (JsonTypeInfoKind.None, _) when Fits(json, type):
                break;
            default:
                checks.Refuse(path, $"must be {Expected(shape)}.");
                break;
        }
    }

    private static void CheckObject(JsonElement json, JsonTypeInfo shape, string path, FieldChecks checks)
    {
        foreach (var (name, field, value) in Members(json, path, checks))
        {
            if (shape.Properties.FirstOrDefault(property => property.Name == name) is not { } property)
                checks.Refuse(field, $"is not a field here. These are: {string.Join(", ", shape.Properties.Select(known => known.Name))}.");
            else if (value.ValueKind != JsonValueKind.Null || !property.IsGetNullable)
                Check(value, property.PropertyType, field, checks);
        }

        foreach (var property in shape.Properties.Where(property => property.IsRequired && !json.TryGetProperty(property.Name, out _)))
            checks.Refuse(Within(path, property.Name), "must be given.");
    }

    private static IEnumerable<(string Name, string Field, JsonElement Value)> Members(JsonElement json, string path, FieldChecks checks)
    {
        var seen = new HashSet<string>();
        foreach (var member in json.EnumerateObject())
        {
            if (checks.Require(seen.Add(member.Name), Within(path, member.Name), "is given twice."))
                yield return (member.Name, Within(path, member.Name), member.Value);
        }
    }

    private static string Within(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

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
    public static string Expected(JsonTypeInfo shape) => (Nullable.GetUnderlyingType(shape.Type) ?? shape.Type) switch
    {
        { IsEnum: true } choice => $"one of: {string.Join(", ", Words(choice))}",
        var type when type == typeof(int) => "a whole number",
        var type when type == typeof(double) || type == typeof(decimal) => "a number, with no quotes",
        var type when type == typeof(bool) => "true or false",
        var type when type == typeof(string) => "text, in quotes",
        var type when type == typeof(Quarter) => "a quarter such as \"2024Q1\"",
        var type when type == typeof(DateOnly) => "a date such as \"2024-05-01\"",
        var type when type == typeof(DateTimeOffset) => "a time such as \"2024-05-01T12:00:00Z\"",
        var type when type == typeof(Guid) => "an id",
        _ => shape.Kind == JsonTypeInfoKind.Enumerable ? "a list" : "an object",
    };
}
