using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Documents;

/// <summary>Collects the faults of a document, each under the path of its field: <c>stability.normal.saaty[0][1]</c>.</summary>
internal sealed class FieldChecks
{
    private const int MostFindings = 100;
    private const int LongestField = 200;

    private readonly List<Finding> findings = [];

    public bool HasRefused { get; private set; }

    /// <summary>The refusals if there are any; else the notices.</summary>
    public IReadOnlyList<Finding> Findings => findings;

    /// <param name="fault">The rest of a sentence that starts with the field.</param>
    public void Refuse(string field, string fault)
    {
        if (!HasRefused)
            findings.Clear();
        HasRefused = true;
        Add(Severity.Refused, "invalid", field, fault);
    }

    /// <inheritdoc cref="Refuse"/>
    public void Notice(string field, string code, string fault)
    {
        if (!HasRefused)
            Add(Severity.Notice, code, field, fault);
    }

    /// <inheritdoc cref="Refuse"/>
    public bool Require(bool holds, string field, string fault)
    {
        if (!holds)
            Refuse(field, fault);
        return holds;
    }

    public bool Range(string field, double value, double least, double most, string hint = "") => value >= least && value <= most
        || Require(false, field, FormattableString.Invariant($"must be from {least:0.######} to {most}, not {value}.{hint}"));

    /// <summary>Text that must be there, and fit on a line.</summary>
    public bool Label(string field, string text) => Require(
        Labels.Tidy(text) == text.Trim() && text.Length <= Labels.MaxLength, field,
        $"must be one line of 1 to {Labels.MaxLength} characters.");

    private void Add(Severity severity, string code, string field, string fault)
    {
        field = Labels.Tidy(field.Length > LongestField ? $"{field[..LongestField]}…" : field) ?? "\"\"";
        if (findings.Count < MostFindings)
            findings.Add(new(severity, code, $"{field} {fault}", field));
    }
}
