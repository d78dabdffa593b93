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
    private static readonly JsonSerializerOptions Readable =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, WriteIndented = true };

    private static readonly JsonElement Defaults = PolicyJson.ToElement(Policy.Default);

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
    /// <param name="percent">Whether a fraction is typed in percent.</param>
    public static JsonNode? NumberFrom(string? text, bool percent = false)
    {
        var number = percent ? Percents.Read(text) : Show.Read(text);
        return number is null ? text : JsonNode.Parse(number.Value.ToString("G29", CultureInfo.InvariantCulture));
    }

    /// <summary>As <see cref="NumberFrom"/> takes it back.</summary>
    public static string? Typed(JsonNode? value, bool percent = false)
    {
        if (value?.GetValueKind() != JsonValueKind.Number)
            return (string?)value;
        var number = double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture);
        return percent ? Percents.Typed(number) : Show.Typed(number);
    }

    /// <summary>What a field is when it is left out. Null if it has no default.</summary>
    public static JsonNode? DefaultAt(string[] path)
    {
        JsonNode? node = JsonObject.Create(Defaults);
        foreach (var name in path)
            node = (node as JsonObject)?[name];
        return node;
    }

    /// <summary>The name by which a refusal speaks of a part of a draft, or of one of its members.</summary>
    public static string FieldOf(JsonNode part, string? member = null) => $"{part.GetPath()}.{member}".Trim('$', '.');

    public JsonNode At(string path) => path.Split('.').Aggregate((JsonNode)Root, (node, step) => node[step]!);

    /// <summary>
    /// Takes the other's values, but keeps its own objects. Blazor stops rendering while a slow browser is behind, so the form's
    /// fields may hold these objects for a while yet, and an edit written into one that was replaced would be lost.
    /// </summary>
    public void Take(PolicyDraft other) => Copy(other.Root, Root);

    private static void Copy(JsonObject from, JsonObject to)
    {
        foreach (var name in to.Select(member => member.Key).Where(name => !from.ContainsKey(name)).ToList())
            to.Remove(name);
        foreach (var (name, value) in from)
        {
            if (!TryCopy(value, to[name]))
                to[name] = value?.DeepClone();
        }
    }

    private static void Copy(JsonArray from, JsonArray to)
    {
        while (to.Count > from.Count)
            to.RemoveAt(to.Count - 1);
        foreach (var (index, value) in from.Index())
        {
            if (index == to.Count)
                to.Add(value?.DeepClone());
            else if (!TryCopy(value, to[index]))
                to[index] = value?.DeepClone();
        }
    }

    /// <summary>False unless both are objects, or both are lists.</summary>
    private static bool TryCopy(JsonNode? from, JsonNode? to)
    {
        if (from is JsonObject fromObject && to is JsonObject toObject)
            Copy(fromObject, toObject);
        else if (from is JsonArray fromList && to is JsonArray toList)
            Copy(fromList, toList);
        else
            return false;
        return true;
    }
}
