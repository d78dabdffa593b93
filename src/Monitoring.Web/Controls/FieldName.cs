using Microsoft.AspNetCore.Components;

namespace Monitoring.Web.Controls;

/// <summary>
/// Draws nothing. While it is on the page, <see cref="FailureMessage"/> and <see cref="Notices"/> call a command's field by this label.
/// <see cref="Field"/>, <see cref="Choice"/>, <see cref="PercentField"/> and the pickers have one, so they need only <c>For</c>.
/// </summary>
/// <example><code><![CDATA[<FieldName For="condition.methods" Label="@T("Methods")" />]]></code></example>
public sealed class FieldName : ComponentBase, IDisposable
{
    /// <summary>The field's name in the API, as a refusal gives it: <c>condition.share</c>.</summary>
    [Parameter] public string? For { get; set; }

    [Parameter, EditorRequired] public string Label { get; set; } = "";

    /// <summary>Whether the page shows in percent what the command takes as a fraction.</summary>
    [Parameter] public bool Percent { get; set; }

    [Inject] private FormFields Fields { get; set; } = null!;

    public void Dispose() => Fields.Remove(this);

    protected override void OnInitialized() => Fields.Add(this);
}
