using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import;

/// <summary>A user's text as a problem quotes it: on one line, and short however long the cell was.</summary>
internal static class Excerpt
{
    private const int MaxLength = 100;

    public static string? Of(ReadOnlySpan<char> text)
    {
        var start = text[..Math.Min(text.Length, MaxLength + 1)];
        return Labels.Tidy(LongText.Shorten(start.ToString(), MaxLength));
    }
}
