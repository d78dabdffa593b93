using System.Text.Json;
using System.Text.Json.Nodes;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Records compare their lists by reference, and a repeated command must yield no event.</summary>
internal static class SameContent
{
    public static bool Of<T>(T one, T other) =>
        JsonNode.DeepEquals(JsonSerializer.SerializeToNode(one), JsonSerializer.SerializeToNode(other));
}
