using Monitoring.Analysis.Statements;
using Monitoring.Web.Text;

namespace Monitoring.Web.Controls;

/// <summary>The named fields that one tab now shows.</summary>
public sealed class FormFields
{
    private readonly List<FieldName> shown = [];

    public void Add(FieldName field) => shown.Add(field);

    public void Remove(FieldName field) => shown.Remove(field);

    /// <summary>Words a finding by its field's label and unit. Null if the page shows no such field.</summary>
    public string? Word(Finding finding)
    {
        if (finding.Field is null || shown.FindLast(field => field.For == finding.Field) is not { } named)
            return null;
        return FieldFaults.Word(finding, named.Label, named.Percent);
    }
}
