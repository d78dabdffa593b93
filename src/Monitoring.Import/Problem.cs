using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import;

/// <summary>Something to tell the sender of a file, and where in the file it is.</summary>
/// <param name="Code">Stable, for programs: <c>not-a-number</c>.</param>
[method: JsonConstructor]
public sealed record Problem(Severity Severity, string Code, string Message)
{
    public Problem(Severity severity, string code, UserMessage message) : this(severity, code, message.Text)
    {
        UserMessage = message;
    }

    /// <summary>
    /// <see cref="Message"/> as a code and arguments. Null if there is only text, or if the text has been replaced since.
    /// </summary>
    [JsonIgnore]
    public UserMessage? UserMessage
    {
        get => field?.Text == Message ? field : null;
        init;
    }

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
        "ambiguous-span" or "quarter-in-title" or "yearly-statements" => "flows",
        "ambiguous-number" => "decimal",
        "no-enterprise" => "enterprise",
        "no-period" => "period",
        "unit-in-title" or "unclear-unit" => "unit",
        "unclear-currency" => "currency",
        _ => null,
    };

    /// <summary>Leaves out <see cref="UserMessage"/>, so that a problem equals itself read back from JSON.</summary>
    public bool Equals(Problem? other) => other is not null && Content == other.Content;

    public override int GetHashCode() => Content.GetHashCode();

    private (Severity, string, string, string?, int?, string?, string?, string?, string?) Content =>
        (Severity, Code, Message, File, Row, Column, Value, Enterprise, Period);
}
