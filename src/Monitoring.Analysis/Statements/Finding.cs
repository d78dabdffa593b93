using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;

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
[method: JsonConstructor]
public sealed record Finding(Severity Severity, string Code, string Message, string? Field = null, string? Value = null)
{
    public Finding(Severity severity, string code, UserMessage message, string? field = null, string? value = null)
        : this(severity, code, message.Text, LongText.Shorten(field), LongText.Shorten(value))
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

    /// <summary>The items that disagree with each other, if the fault may lie in any of them and not only in <see cref="Field"/>.</summary>
    [JsonIgnore]
    public IReadOnlyList<Item> Suspects { get; init; } = [];

    /// <summary>Leaves out <see cref="UserMessage"/>, so that a finding equals itself read back from JSON.</summary>
    public bool Equals(Finding? other) => other is not null && Content == other.Content;

    public override int GetHashCode() => Content.GetHashCode();

    private (Severity, string, string, string?, string?) Content => (Severity, Code, Message, Field, Value);
}
