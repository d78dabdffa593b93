using Monitoring.Analysis.Methods;

namespace Monitoring.Host.Assess;

/// <param name="Level">Gives the colour.</param>
internal readonly record struct GridCell(string Text, Level? Level = null)
{
    public static implicit operator GridCell(string text) => new(text);
}

/// <summary>Columns padded to line up. Unlike a drawn table, it never wraps a cell, and is quick with 20,000 rows.</summary>
internal static class TextGrid
{
    /// <param name="rows">The header first. They are gone through twice, so that a country's need not be held.</param>
    public static void Write(IEnumerable<GridCell[]> rows, TextWriter output, bool inColour)
    {
        var widths = new int[rows.First().Length];
        foreach (var row in rows)
        {
            for (var column = 0; column < widths.Length; column++)
                widths[column] = Math.Max(widths[column], row[column].Text.Length);
        }

        GridCell[] rule = [.. widths.Select(width => new GridCell(new('-', width)))];
        foreach (var row in rows.Take(1).Append(rule).Concat(rows.Skip(1)))
            output.WriteLine(string.Join("  ", row.Select((cell, column) => Padded(cell, widths[column], inColour))).TrimEnd());
    }

    private static string Padded(GridCell cell, int width, bool inColour) => inColour && cell.Level is { } level
        ? $"\e[{level switch { Level.Crisis => 31, Level.Watch => 33, _ => 32 }}m{cell.Text}\e[0m"
            + new string(' ', width - cell.Text.Length)
        : cell.Text.PadRight(width);
}
