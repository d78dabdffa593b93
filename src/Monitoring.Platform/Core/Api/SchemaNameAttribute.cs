namespace Monitoring.Platform.Core.Api;

/// <summary>Keeps a type's released name in the OpenAPI document, since generated clients name their own types after it.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Enum)]
internal sealed class SchemaNameAttribute(string name) : Attribute
{
    public string Name { get; } = name;
}
