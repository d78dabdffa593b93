using Monitoring.Analysis.Statements;

namespace Monitoring.Import;

/// <summary>A user's text as a problem quotes it: on one line, and short however long the cell was.</summary>
internal static class Excerpt
{
    private const int MaxLength = 100;

    public static string? Of(ReadOnlySpan<char> text)
    {
        if (text.Length <= MaxLength)
            return Labels.Tidy(text.ToString());
        return Labels.Tidy($"{text[..(char.IsHighSurrogate(text[MaxLength - 1]) ? MaxLength - 1 : MaxLength)]}…");
    }
}
