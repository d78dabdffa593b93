using System.Text.Json;
using System.Text.Json.Nodes;
using Monitoring.Analysis.Documents;

namespace Monitoring.Analysis.Policies;

/// <summary>One field in which two policies differ. Null is a value that is not there.</summary>
public sealed record PolicyChange(string Field, JsonNode? Before, JsonNode? After);

/// <summary>A policy as the API, the command line and events hold it. A field that is left out has its default.</summary>
public static class PolicyJson
{
    public const int Format = 1;

    /// <summary>Reads a policy, or an answer of the API that holds one under <c>policy</c>.</summary>
    public static Checked<Policy> Read(byte[] file) => JsonDocuments.Parse(file, json => Read(
        json.ValueKind == JsonValueKind.Object && JsonDocuments.HasWholeText(json) && json.TryGetProperty("policy", out var inner)
            ? inner
            : json));

    public static Checked<Policy> Read(JsonElement json) => JsonDocuments.Read<Policy>(json, Format, PolicyChecks.Check);

    /// <summary>With no checks: what an earlier release accepted must stay readable.</summary>
    public static Policy ReadStored(string json) => JsonSerializer.Deserialize<Policy>(json, JsonDocuments.Options)!;

    /// <summary>Every field, so that a later change of a default cannot change what was saved.</summary>
    public static string Write(Policy policy, bool indented = false) =>
        JsonSerializer.Serialize(policy, indented ? JsonDocuments.Indented : JsonDocuments.Options);

    public static JsonElement ToElement(Policy policy) => JsonSerializer.SerializeToElement(policy, JsonDocuments.Options);

    /// <summary>Empty if they say the same. A list counts as one value.</summary>
    public static IReadOnlyList<PolicyChange> Changes(Policy before, Policy after) =>
        [.. Changes("", JsonNode.Parse(Write(before)), JsonNode.Parse(Write(after)))];

    private static IEnumerable<PolicyChange> Changes(string path, JsonNode? before, JsonNode? after) => (before, after) switch
    {
        (JsonObject old, JsonObject now) => old.Select(member => member.Key).Union(now.Select(member => member.Key))
            .SelectMany(name => Changes(path.Length == 0 ? name : $"{path}.{name}", old[name], now[name])),
        _ => JsonNode.DeepEquals(before, after) ? [] : [new(path, before, after)],
    };
}
