using System.Diagnostics.CodeAnalysis;

namespace Monitoring.Analysis.Messages;

/// <summary>Keeps a huge value from being sent back, logged or stored as part of a message.</summary>
public static class LongText
{
    /// <summary>Longer than any valid label, address or formula, so that only a value that is refused anyway is cut.</summary>
    public const int MaxLength = 2_000;

    /// <summary>The text, or its start and an ellipsis. No character is cut in half.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? Shorten(string? text, int maxLength = MaxLength)
    {
        if (text is null || text.Length <= maxLength)
            return text;
        var end = char.IsHighSurrogate(text[maxLength - 1]) ? maxLength - 1 : maxLength;
        return $"{text.AsSpan(0, end)}…";
    }
}
