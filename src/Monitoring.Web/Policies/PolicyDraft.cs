using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Monitoring.Analysis.Policies;
using Monitoring.Platform.Core.Api;
using Monitoring.Web.Text;

namespace Monitoring.Web.Policies;

/// <summary>A policy being edited, as the JSON that the commands take, so that the platform alone decides what is valid.</summary>
public sealed class PolicyDraft(Policy policy)
{
    // Shown only as text, so Cyrillic need not be escaped.
    internal static readonly JsonSerializerOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private static readonly JsonSerializerOptions Readable = new(Compact) { WriteIndented = true };

    public JsonObject Root { get; } = JsonNode.Parse(PolicyJson.Write(policy))!.AsObject();

    public string Json => Root.ToJsonString(Readable);

    public JsonElement Element => JsonSerializer.SerializeToElement(Root);

    /// <summary>The draft that some JSON describes, with defaults for all that it leaves out.</summary>
    public static Answer<PolicyDraft> Parse(string json)
    {
        var read = PolicyJson.Read(Encoding.UTF8.GetBytes(json));
        if (read.IsRefused)
            return Failure.Invalid(read.Findings);
        return new PolicyDraft(read.Value!);
    }

    /// <summary>Input that is not a number is kept as text, and the platform then refuses it by the field's name.</summary>
    /// <param name="scale">100 for a fraction that is typed as a percentage.</param>
    public static JsonNode? NumberFrom(string? text, int scale = 1) =>
        Show.Read(text) is { } number ? JsonNode.Parse((number / scale).ToString("G29", CultureInfo.InvariantCulture)) : text;

    public static string? Typed(JsonNode? value, int scale = 1) =>
        value?.GetValueKind() == JsonValueKind.Number ? Show.Typed(double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture) * scale)
            : (string?)value;

    public JsonNode At(string path) => path.Split('.').Aggregate((JsonNode)Root, (node, step) => node[step]!);
}
