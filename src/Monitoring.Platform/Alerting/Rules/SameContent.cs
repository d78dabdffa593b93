using System.Text.Json;
using System.Text.Json.Nodes;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Compares by JSON, so that a repeated command can record no event. Records would compare their lists by reference.</summary>
internal static class SameContent
{
    public static bool Of<T>(T one, T other) =>
        JsonNode.DeepEquals(JsonSerializer.SerializeToNode(one), JsonSerializer.SerializeToNode(other));
}
