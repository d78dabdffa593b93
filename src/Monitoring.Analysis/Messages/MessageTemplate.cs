using System.Runtime.CompilerServices;

namespace Monitoring.Analysis.Messages;

/// <summary>
/// The English of a <see cref="UserMessage"/>. The compiler builds it from an interpolated string, and each hole becomes an argument.
/// </summary>
[InterpolatedStringHandler]
public ref struct MessageTemplate
{
    private readonly string? plainText;
    private readonly MessageArgument[] arguments;
    private DefaultInterpolatedStringHandler text;
    private int argumentCount;

    public MessageTemplate(int literalLength, int formattedCount)
    {
        text = new DefaultInterpolatedStringHandler(literalLength, formattedCount);
        arguments = new MessageArgument[formattedCount];
    }

    private MessageTemplate(string plainText)
    {
        this.plainText = plainText;
        arguments = [];
    }

    /// <summary>For a sentence with no arguments.</summary>
    public static implicit operator MessageTemplate(string plainText) => new(plainText);

    public void AppendLiteral(string literal) => text.AppendLiteral(literal);

    public void AppendFormatted<T>(T value, string? format = null)
    {
        var argument = MessageArgument.From(value, format);
        arguments[argumentCount++] = argument;
        text.AppendLiteral(argument.Text);
    }

    public void AppendFormatted(ReadOnlySpan<char> value) => AppendFormatted<string>(value.ToString());

    public void AppendFormatted(string? value) => AppendFormatted<string?>(value);

    internal UserMessage ToMessage(string code) => new(code, plainText ?? text.ToStringAndClear(), arguments);
}
