namespace Monitoring.Analysis.Messages;

/// <summary>A sentence for a user: in English, and as a code with arguments, from which a page can word it in another language.</summary>
/// <param name="Code">Names exactly one English sentence. Imports store it, so a sentence with other arguments needs a new code.</param>
/// <param name="Text">The English, as the API and the command line give it.</param>
/// <param name="Arguments">The values in the sentence, in the order of the English.</param>
public sealed record UserMessage(string Code, string Text, IReadOnlyList<MessageArgument> Arguments)
{
    /// <summary>Makes a message where the fault is found: <c>Of("period-not-ended", $"{period} has not ended yet.")</c>.</summary>
    /// <param name="english">
    /// A literal. If it is written in several pieces and has arguments, every piece must start with <c>$</c>, or the arguments are lost.
    /// </param>
    public static UserMessage Of(string code, MessageTemplate english) => english.ToMessage(code);

    public bool Equals(UserMessage? other) =>
        other is not null && Code == other.Code && Text == other.Text && Arguments.SequenceEqual(other.Arguments);

    public override int GetHashCode() => HashCode.Combine(Code, Text);

    public override string ToString() => Text;
}
