using System.Text.Json.Nodes;

namespace Monitoring.Service.Tests.Released;

/// <summary>What a client may rely on in an OpenAPI document, as one line for each route, parameter, field, type and word.</summary>
internal sealed class ApiPromises
{
    private readonly JsonNode document;

    public ApiPromises(JsonNode document)
    {
        this.document = document;
        foreach (var (path, operations) in document["paths"]!.AsObject())
        {
            foreach (var (method, operation) in operations!.AsObject())
                AddOperation($"{method} {path}", operation!);
        }
    }

    /// <summary>These must never go.</summary>
    public HashSet<string> Offers { get; } = [];

    /// <summary>What a request must have, with the thing that must have it. None may be added to something that was offered.</summary>
    public HashSet<(string Of, string Name)> Demands { get; } = [];

    public IEnumerable<string> BrokenBy(ApiPromises later) => Offers.Except(later.Offers).Select(offer => $"gone: {offer}").Concat(
        later.Demands.Except(Demands).Where(demand => Offers.Contains(demand.Of)).Select(demand => $"now required: {demand}"));

    private void AddOperation(string route, JsonNode operation)
    {
        Offers.Add(route);
        foreach (var parameter in operation["parameters"]?.AsArray() ?? [])
        {
            AddSchema($"{route} ?{parameter!["name"]}", parameter["schema"], isRequest: true, []);
            if ((bool?)parameter["required"] == true)
                Demands.Add((route, $"{parameter["name"]}"));
        }

        foreach (var (type, content) in operation["requestBody"]?["content"]?.AsObject() ?? [])
            AddSchema($"{route} takes {type}", content!["schema"], isRequest: true, []);
        foreach (var (status, response) in operation["responses"]!.AsObject())
        {
            Offers.Add($"{route} {status}");
            foreach (var (type, content) in response!["content"]?.AsObject() ?? [])
                AddSchema($"{route} {status} {type}", content!["schema"], isRequest: false, []);
        }
    }

    /// <param name="within">The named schemas above this one, so that one which holds itself ends.</param>
    private void AddSchema(string place, JsonNode? schema, bool isRequest, string[] within)
    {
        Offers.Add(place);
        if (schema is not JsonObject)
            return;
        if ((string?)schema["$ref"] is { } name && !within.Contains(name))
            AddSchema(
                place, name.Split('/').Skip(1).Aggregate((JsonNode?)document, (node, step) => node?[step]), isRequest, [.. within, name]);

        var types = schema["type"] is JsonArray several ? several : [schema["type"]?.DeepClone()];
        Offers.UnionWith(types.Concat(schema["enum"]?.AsArray() ?? []).OfType<JsonNode>().Select(word => $"{place} is {word}"));
        foreach (var choice in (schema["oneOf"] ?? schema["anyOf"])?.AsArray() ?? [])
            AddSchema(place, choice, isRequest, within);
        foreach (var (field, inner) in schema["properties"]?.AsObject() ?? [])
            AddSchema($"{place} .{field}", inner, isRequest, within);
        if ((schema["items"] ?? schema["additionalProperties"]) is JsonObject element)
            AddSchema($"{place} []", element, isRequest, within);
        if (isRequest)
            Demands.UnionWith((schema["required"]?.AsArray() ?? []).Select(field => (place, $"{field}")));
    }
}
