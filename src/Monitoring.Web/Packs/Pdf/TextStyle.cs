using PdfSharp.Drawing;

namespace Monitoring.Web.Packs.Pdf;

/// <param name="Size">In points, as every length in a document is.</param>
internal sealed record TextStyle(double Size, XColor Colour, bool IsBold = false)
{
    public static TextStyle Title { get; } = new(22, Palette.Ink, IsBold: true);

    public static TextStyle Heading { get; } = new(13, Palette.Accent, IsBold: true);

    public static TextStyle Subheading { get; } = new(10, Palette.Ink, IsBold: true);

    public static TextStyle Body { get; } = new(10, Palette.Ink);

    public static TextStyle Cell { get; } = new(9, Palette.Ink);

    public static TextStyle Note { get; } = new(8, Palette.Muted);

    public double LineHeight => Size * 1.35;
}

/// <summary>A text in one style. It starts on a new line, and wraps.</summary>
internal sealed record StyledText(string Text, TextStyle Style);
