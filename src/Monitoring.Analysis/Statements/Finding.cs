namespace Monitoring.Analysis.Statements;

public enum Severity
{
    /// <summary>The statement was not taken.</summary>
    Refused,

    /// <summary>The statement was taken, but looks wrong.</summary>
    Flagged,

    /// <summary>Nothing is wrong, but the sender should know.</summary>
    Notice,
}

/// <summary>Something to tell the sender of a statement.</summary>
/// <param name="Code">Stable, for programs: <c>unbalanced</c>.</param>
/// <param name="Field">An item's id, or a field such as <c>period</c>.</param>
public sealed record Finding(Severity Severity, string Code, string Message, string? Field = null, string? Value = null);
