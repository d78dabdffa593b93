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
        if (finding.Field is not { } name)
            return null;
        var named = shown.FindLast(field => field.For == name) ?? shown.FindLast(field => field.For == ListOf(name));
        return named is null ? null : FieldFaults.Word(finding, named.Label, named.Percent);
    }

    /// <summary>One control may hold a whole list, so <c>marks[2]</c> can be found as <c>marks</c>.</summary>
    private static string ListOf(string name) => name.EndsWith(']') && name.LastIndexOf('[') is > 0 and var start ? name[..start] : name;
}
