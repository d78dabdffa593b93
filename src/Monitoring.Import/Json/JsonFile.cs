using System.Text.Json;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Json;

/// <summary>A JSON file that is read whole.</summary>
internal static class JsonFile
{
    /// <summary>The largest real company facts are a fifth of this.</summary>
    public const long MaxBytes = 64 << 20;

    public static void Read(InputFile file, Action<JsonElement> read)
    {
        try
        {
            using var stream = JsonRecords.OpenUtf8(file);
            using var document = JsonDocument.Parse(stream, JsonRecords.Options);
            read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw JsonRecords.Unreadable(error);
        }
        catch (InvalidOperationException error)
        {
            // Text that is not valid Unicode shows only when it is asked for.
            throw new InvalidDataException(null, error);
        }
    }

    public static JsonElement Member(this JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member) ? member : default;

    /// <summary>None if it is not an object.</summary>
    public static IEnumerable<JsonProperty> Members(this JsonElement parent) =>
        parent.ValueKind == JsonValueKind.Object ? parent.EnumerateObject() : [];

    /// <summary>Null unless the member is a string or a number.</summary>
    public static string? Text(this JsonElement parent, string name) =>
        parent.Member(name) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } value ? Labels.Tidy(value.ToString()) : null;
}
