using Monitoring.Analysis.Statements;

namespace Monitoring.Import;

/// <summary>Something to tell the sender of a file, and where in the file it is.</summary>
/// <param name="Code">Stable, for programs: <c>not-a-number</c>.</param>
public sealed record Problem(Severity Severity, string Code, string Message)
{
    public string? File { get; init; }

    /// <summary>As a spreadsheet numbers it, from 1.</summary>
    public int? Row { get; init; }

    /// <summary>The column's header as written, or the element.</summary>
    public string? Column { get; init; }

    public string? Value { get; init; }

    public string? Enterprise { get; init; }

    public string? Period { get; init; }

    /// <summary>The reading option that settles what is unclear, such as <c>flows</c>; null if only the file can be mended.</summary>
    public string? Option => Code switch
    {
        "ambiguous-span" or "quarter-in-title" => "flows",
        "ambiguous-number" => "decimal",
        "no-enterprise" => "enterprise",
        "no-period" => "period",
        "unit-in-title" or "unclear-unit" => "unit",
        "unclear-currency" => "currency",
        _ => null,
    };
}
