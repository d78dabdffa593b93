using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Documents;

/// <summary>A document that was read whole, or refused whole.</summary>
/// <param name="Findings">Why it was refused; or, with a value, what looks wrong in it.</param>
public sealed record Checked<T>(T? Value, IReadOnlyList<Finding> Findings)
    where T : class
{
    [MemberNotNullWhen(false, nameof(Value))]
    public bool IsRefused => Value is null;
}

/// <summary>Reads the JSON files that people keep and edit: each has a format version, and each fault is reported by its field.</summary>
public static class JsonDocuments
{
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public static JsonSerializerOptions Options { get; } = new(PublicJson.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        RespectRequiredConstructorParameters = true,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    public static JsonSerializerOptions Indented { get; } = new(Options) { WriteIndented = true, NewLine = "\n" };

    /// <param name="file">UTF-8, or any Unicode encoding with its byte-order mark.</param>
    public static Checked<T> Parse<T>(byte[] file, Func<JsonElement, Checked<T>> read)
        where T : class
    {
        try
        {
            using var text = new StreamReader(new MemoryStream(file), new UTF8Encoding(false, throwOnInvalidBytes: true));
            using var document = JsonDocument.Parse(text.ReadToEnd(), Lenient);
            return read(document.RootElement);
        }
        catch (DecoderFallbackException)
        {
            return Refused<T>(UserMessage.Of("document-not-utf8", "The file is not UTF-8 text. Save it as UTF-8."));
        }
        catch (JsonException error)
        {
            return Refused<T>(UserMessage.Of(
                "document-not-json",
                $"The file is not valid JSON: see line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}."));
        }
    }

    /// <param name="format">The latest version that this release reads.</param>
    /// <param name="check">Judges the values, once their shape is right.</param>
    public static Checked<T> Read<T>(JsonElement json, int format, Action<T, FieldChecks> check)
        where T : class
    {
        var checks = new FieldChecks();
        if (json.ValueKind != JsonValueKind.Object)
            return Refused<T>(UserMessage.Of("document-not-an-object", "It must be a JSON object."));
        if (!HasWholeText(json))
            return Refused<T>(UserMessage.Of("document-not-unicode", "It holds text that is not valid Unicode."));

        // A later format has fields of its own, and a list of those would only mislead.
        if (json.TryGetProperty("format", out var given) && given.ValueKind == JsonValueKind.Number
            && given.TryGetInt32(out var version) && (version < 1 || version > format))
        {
            checks.Refuse(
                "format",
                UserMessage.Of("format-too-new", $"is {version}, but this release reads formats up to {format}."));
            return new(null, checks.Findings);
        }

        JsonShape.Check(json, typeof(T), "", checks);
        var value = checks.HasRefused ? null : json.Deserialize<T>(Options);
        if (value is not null)
            check(value, checks);
        return new(checks.HasRefused ? null : value, checks.Findings);
    }

    /// <summary>False if an escape spells half of a character: JSON allows that, and reading such text throws.</summary>
    public static bool HasWholeText(JsonElement json)
    {
        try
        {
            return json.ValueKind switch
            {
                JsonValueKind.Object => json.EnumerateObject().All(member => member.Name is not null && HasWholeText(member.Value)),
                JsonValueKind.Array => json.EnumerateArray().All(HasWholeText),
                JsonValueKind.String => json.GetString() is not null,
                _ => true,
            };
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private static Checked<T> Refused<T>(UserMessage message)
        where T : class => new(null, [new(Severity.Refused, "unreadable", message)]);
}
