namespace Monitoring.Import.Tables;

internal enum Quoting
{
    Sound,

    /// <summary>A quoted cell goes on past the end.</summary>
    Open,

    /// <summary>A cell starts with a quote that turned out to be part of its text.</summary>
    Stray,
}

/// <summary>
/// Splits a row that has quotes. Ukrainian names often have an odd number of them (ТОВ "Завод "Маяк"), and are often exported
/// unescaped. A strict parser would run such a row into the next ones, so here a quote counts only if it encloses a whole cell.
/// </summary>
internal sealed class QuotedLine(char separator)
{
    private readonly List<ReadOnlyMemory<char>> cells = [];

    public int Count => cells.Count;

    public ReadOnlySpan<char> this[int column] => cells[column].Span;

    /// <param name="isWhole">Whether no more lines will be added, so that an open quote is only text.</param>
    public Quoting Split(string text, bool isWhole = false)
    {
        cells.Clear();
        var result = Quoting.Sound;
        for (var start = 0; start <= text.Length;)
        {
            if (cells.Count > Limits.CellsInLine)
                break;
            var opening = SkipSpaces(text, start);
            if (opening < text.Length && text[opening] == '"')
            {
                var closing = ClosingQuote(text, opening);
                if (closing < 0 && !isWhole)
                    return Quoting.Open;
                if (closing >= 0 && SkipSpaces(text, closing + 1) is var next && (next == text.Length || text[next] == separator))
                {
                    var cell = text.AsMemory((opening + 1)..closing);
                    cells.Add(cell.Span.Contains('"') ? cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal).AsMemory() : cell);
                    start = next + 1;
                    continue;
                }

                result = Quoting.Stray;
            }

            var end = text.IndexOf(separator, start) is >= 0 and var found ? found : text.Length;
            cells.Add(text.AsMemory(start..end));
            start = end + 1;
        }

        return result;
    }

    private static int SkipSpaces(string text, int from) =>
        text.AsSpan(from).IndexOfAnyExcept(' ') is >= 0 and var gap ? from + gap : text.Length;

    private static int ClosingQuote(string text, int opening)
    {
        var quote = text.IndexOf('"', opening + 1);
        while (quote >= 0 && quote + 1 < text.Length && text[quote + 1] == '"')
            quote = text.IndexOf('"', quote + 2);
        return quote;
    }
}
