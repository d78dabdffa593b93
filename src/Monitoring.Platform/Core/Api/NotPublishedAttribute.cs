using System.Text.Json.Serialization.Metadata;

namespace Monitoring.Platform.Core.Api;

/// <summary>Marks a property that is stored, but is no part of the API's answers.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NotPublishedAttribute : Attribute
{
    public static void RemoveFrom(JsonTypeInfo shape)
    {
        foreach (var field in shape.Properties.Where(IsMarked).ToList())
            shape.Properties.Remove(field);
    }

    private static bool IsMarked(JsonPropertyInfo field) => field.AttributeProvider?.IsDefined(typeof(NotPublishedAttribute), true) == true;
}
