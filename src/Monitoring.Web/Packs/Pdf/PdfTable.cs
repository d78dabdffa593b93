using PdfSharp.Drawing;

namespace Monitoring.Web.Packs.Pdf;

/// <param name="Share">Its width, relative to the other columns'.</param>
/// <param name="IsNumber">Numbers are aligned to the right.</param>
internal sealed record PdfColumn(string Heading, double Share, bool IsNumber = false);

/// <summary>Texts that stand one under another in a table's cell.</summary>
internal sealed record PdfCell(params IReadOnlyList<StyledText> Texts)
{
    public static implicit operator PdfCell(string text) => new(new StyledText(text, TextStyle.Cell));

    public static PdfCell Bold(string text, XColor? colour = null) =>
        new(new StyledText(text, TextStyle.Cell with { IsBold = true, Colour = colour ?? Palette.Ink }));

    public static PdfCell Lines(IEnumerable<string> texts) => new([.. texts.Select(text => new StyledText(text, TextStyle.Cell))]);

    /// <summary>The cell with a line of small print under it, if there is one.</summary>
    public PdfCell WithNote(string? note) => string.IsNullOrEmpty(note) ? this : new([.. Texts, new StyledText(note, TextStyle.Note)]);
}

/// <summary>A table as wide as the page, whose headings are repeated on each page that it runs on to.</summary>
internal sealed class PdfTable(PdfPages pages, params IReadOnlyList<PdfColumn> columns)
{
    private const double Gutter = 8;
    private const double Padding = 3;

    /// <summary>A taller row may run on to the next page, since it might not fit on any one.</summary>
    private const double TallestWholeRow = 200;

    private static readonly TextStyle HeadingStyle = TextStyle.Note with { IsBold = true };

    private bool hasHeadings;

    public void WriteRow(params IReadOnlyList<PdfCell> cells)
    {
        var lines = Wrap(cells);
        var height = Math.Min(HeightOf(lines), TallestWholeRow);
        var headingsHeight = hasHeadings ? 0 : HeightOf(Headings());
        if (pages.MakeRoom(headingsHeight + height) || !hasHeadings)
            WriteHeadings();

        WriteLines(lines, Palette.Line);
    }

    /// <summary>Leaves a gap under the last row.</summary>
    public void End() => pages.Y += 2 * Padding;

    private static double HeightOf(List<List<StyledText>> cells) =>
        (cells.Max(lines => lines.Count) * TextStyle.Cell.LineHeight) + (2 * Padding);

    private double WidthOf(PdfColumn column) =>
        (PdfPages.Width - (Gutter * (columns.Count - 1))) * column.Share / columns.Sum(each => each.Share);

    private List<List<StyledText>> Wrap(IReadOnlyList<PdfCell> cells) =>
        [.. cells.Zip(columns, (cell, column) => cell.Texts.SelectMany(text => pages.Wrap(text, WidthOf(column))).ToList())];

    private List<List<StyledText>> Headings() =>
        Wrap([.. columns.Select(column => new PdfCell(new StyledText(column.Heading, HeadingStyle)))]);

    private void WriteHeadings()
    {
        hasHeadings = true;
        WriteLines(Headings(), Palette.Edge);
    }

    private void WriteLines(List<List<StyledText>> cells, XColor rule)
    {
        pages.Y += Padding;
        for (var line = 0; line < cells.Max(lines => lines.Count); line++)
        {
            if (pages.MakeRoom(TextStyle.Cell.LineHeight))
                WriteHeadings();
            DrawLine(cells, line);
            pages.Y += TextStyle.Cell.LineHeight;
        }

        pages.Y += Padding;
        pages.DrawRule(rule);
    }

    private void DrawLine(List<List<StyledText>> cells, int line)
    {
        var left = PdfPages.Left;
        foreach (var (lines, column) in cells.Zip(columns))
        {
            var width = WidthOf(column);
            if (line < lines.Count && column.IsNumber)
                pages.Draw(lines[line], left + width, pages.Y, XStringAlignment.Far);
            else if (line < lines.Count)
                pages.Draw(lines[line], left, pages.Y);
            left += width + Gutter;
        }
    }
}
