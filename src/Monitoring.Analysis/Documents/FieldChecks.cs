using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Documents;

/// <summary>Collects the faults of a document, each under the path of its field: <c>stability.normal.saaty[0][1]</c>.</summary>
public sealed class FieldChecks
{
    private const int MostFindings = 100;
    private const int LongestField = 200;

    private readonly List<Finding> findings = [];

    public bool HasRefused { get; private set; }

    /// <summary>The refusals if there are any; else the notices.</summary>
    public IReadOnlyList<Finding> Findings => findings;

    /// <param name="fault">The rest of a sentence that starts with the field.</param>
    public void Refuse(string field, UserMessage fault)
    {
        if (!HasRefused)
            findings.Clear();
        HasRefused = true;
        Add(Severity.Refused, "invalid", field, fault);
    }

    /// <inheritdoc cref="Refuse"/>
    public void Notice(string field, string code, UserMessage fault)
    {
        if (!HasRefused)
            Add(Severity.Notice, code, field, fault);
    }

    /// <inheritdoc cref="Refuse"/>
    public bool Require(bool holds, string field, UserMessage fault)
    {
        if (!holds)
            Refuse(field, fault);
        return holds;
    }

    /// <param name="hint">A sentence to follow the fault.</param>
    public bool Range(string field, double value, double least, double most, UserMessage? hint = null)
    {
        if (value >= least && value <= most)
            return true;
        var fault = UserMessage.Of("out-of-range", $"must be from {least:0.######} to {most}, not {value}.");
        Refuse(field, hint is null ? fault : UserMessage.Of("fault-with-hint", $"{fault} {hint}"));
        return false;
    }

    /// <summary>Text that must be there, and fit on a line.</summary>
    public bool Label(string field, string text) => Require(
        Labels.Tidy(text) == text.Trim() && text.Length <= Labels.MaxLength, field,
        UserMessage.Of("must-be-one-line", $"must be one line of 1 to {Labels.MaxLength} characters."));

    /// <inheritdoc cref="Refuse"/>
    public static UserMessage Sentence(string field, UserMessage fault) => UserMessage.Of("field-fault", $"{field} {fault}");

    private void Add(Severity severity, string code, string field, UserMessage fault)
    {
        field = Labels.Tidy(LongText.Shorten(field, LongestField)) ?? "\"\"";
        if (findings.Count < MostFindings)
            findings.Add(new(severity, code, Sentence(field, fault), field));
    }
}
