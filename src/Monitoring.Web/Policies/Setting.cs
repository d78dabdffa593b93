using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Components;

namespace Monitoring.Web.Policies;

/// <summary>A control for one field of a <see cref="PolicyDraft"/>. The field must be listed in <see cref="PolicyField"/>.</summary>
public abstract class Setting : ComponentBase
{
    /// <summary>The object of the draft that holds the field.</summary>
    [Parameter, EditorRequired] public JsonNode In { get; set; } = null!;

    [Parameter, EditorRequired] public string Name { get; set; } = "";

    [Parameter] public string? Class { get; set; }

    /// <summary>What an empty field stands for.</summary>
    [Parameter] public string? Placeholder { get; set; }

    /// <summary>The field's name in a refusal.</summary>
    protected string For => PolicyDraft.FieldOf(In, Name);

    /// <summary>The names that lead to the field, without the places in lists.</summary>
    protected string[] Path => [.. For.Split('.').Select(step => step.Split('[')[0])];

    protected PolicyField Shown => PolicyField.Find(Path) ?? throw new InvalidOperationException($"PolicyField does not list {For}.");

    [CascadingParameter] private Action Edited { get; set; } = null!;

    /// <summary>Null leaves the field out, so that it has its default.</summary>
    protected void Set(JsonNode? value)
    {
        if (value is null)
            In.AsObject().Remove(Name);
        else
            In[Name] = value;
        Edited();
    }
}
