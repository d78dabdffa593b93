using System.Globalization;
using PdfSharp;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Monitoring.Web.Packs.Pdf;

/// <summary>A4 pages that are filled from top to bottom. A new page starts when the next thing does not fit.</summary>
internal sealed class PdfPages : IDisposable
{
    public const double Left = 48;
    public const double Width = 499;

    private const double Top = 48;
    private const double Bottom = 782;
    private const double FooterTop = 800;
    private const double ParagraphGap = 4;

    private readonly PdfDocument document = new();
    private readonly Dictionary<(double Size, bool IsBold), XFont> fonts = [];

    /// <param name="language">Its two-letter code, which screen readers go by.</param>
    public PdfPages(string title, string language)
    {
        // The encoding of a PDF's properties has the euro sign where others have the no-break space.
        document.Info.Title = title.Replace('\u00A0', ' ');
        document.Info.Creator = "Monitoring";
        document.Language = language;
        Graphics = AddPage();
    }

    /// <summary>Draws on the current page.</summary>
    public XGraphics Graphics { get; private set; }

    /// <summary>How far down the current page the next thing starts.</summary>
    public double Y { get; set; } = Top;

    /// <summary>Starts a new page unless this much height is left on the current one.</summary>
    /// <returns>Whether it started one.</returns>
    public bool MakeRoom(double height)
    {
        if (Y + height <= Bottom)
            return false;

        Graphics.Dispose();
        Graphics = AddPage();
        Y = Top;
        return true;
    }

    /// <summary>Starts a section, which also gets a bookmark.</summary>
    /// <param name="keptWith">The height of what must follow on the same page.</param>
    public void WriteHeading(string text, double keptWith = 90)
    {
        Y += 14;
        MakeRoom(TextStyle.Heading.LineHeight + keptWith);
        document.Outlines.Add(text, document.Pages[document.PageCount - 1]);
        Write(text, TextStyle.Heading);
    }

    public void WriteSubheading(string text)
    {
        Y += 6;
        MakeRoom(70);
        Write(text, TextStyle.Subheading);
    }

    public void Write(string text, TextStyle style, double indent = 0)
    {
        foreach (var line in Wrap(new(text, style), Width - indent))
        {
            MakeRoom(style.LineHeight);
            Draw(line, Left + indent, Y);
            Y += style.LineHeight;
        }

        Y += ParagraphGap;
    }

    public void WriteBullet(string text, TextStyle style)
    {
        MakeRoom(style.LineHeight);
        Draw(new("•", style), Left + 2, Y);
        Write(text, style, indent: 12);
        Y -= ParagraphGap / 2;
    }

    /// <summary>Draws one line where it is told to, and leaves <see cref="Y"/> alone.</summary>
    /// <param name="x">The line's left end, middle or right end, as the alignment says.</param>
    public void Draw(StyledText line, double x, double top, XStringAlignment alignment = XStringAlignment.Near)
    {
        var font = FontOf(line.Style);
        var format = new XStringFormat { Alignment = alignment, LineAlignment = XLineAlignment.Near };
        Graphics.DrawString(EmbeddedFonts.Printable(line.Text, font), font, new XSolidBrush(line.Style.Colour), x, top, format);
    }

    public void DrawRule(XColor colour) => Graphics.DrawLine(new XPen(colour, 0.5), Left, Y, Left + Width, Y);

    /// <summary>Breaks the text at spaces. A word that is wider than a whole line is broken between its letters.</summary>
    public List<StyledText> Wrap(StyledText text, double width)
    {
        var font = FontOf(text.Style);
        var lines = new List<string>();
        foreach (var word in EmbeddedFonts.Printable(text.Text, font).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines is [.., var last] && Fits($"{last} {word}"))
                lines[^1] = $"{last} {word}";
            else if (Fits(word))
                lines.Add(word);
            else
                lines.AddRange(Break(word, Fits));
        }

        return lines.ConvertAll(line => text with { Text = line });

        bool Fits(string line) => Graphics.MeasureString(line, font).Width <= width;
    }

    /// <summary>Puts a footer on every page, and gives the file.</summary>
    /// <param name="numbering">Words a page's number, given it and the number of pages.</param>
    public byte[] Finish(string footer, Func<int, int, string> numbering)
    {
        var footerLines = Wrap(new(footer, TextStyle.Note), Width - 90);
        var shortFooter = footerLines is [var only] ? only : footerLines[0] with { Text = $"{footerLines[0].Text}…" };
        for (var number = 1; number <= document.PageCount; number++)
        {
            Graphics.Dispose();
            Graphics = XGraphics.FromPdfPage(document.Pages[number - 1]);
            Draw(shortFooter, Left, FooterTop);
            Draw(new(numbering(number, document.PageCount), TextStyle.Note), Left + Width, FooterTop, XStringAlignment.Far);
        }

        Graphics.Dispose();
        using var file = new MemoryStream();
        document.Save(file);
        return file.ToArray();
    }

    public void Dispose()
    {
        Graphics.Dispose();
        document.Dispose();
    }

    private static List<string> Break(string word, Func<string, bool> fits)
    {
        var pieces = new List<string>();
        var letters = StringInfo.GetTextElementEnumerator(word);
        while (letters.MoveNext())
        {
            var letter = letters.GetTextElement();
            if (pieces is [.., var last] && fits(last + letter))
                pieces[^1] = last + letter;
            else
                pieces.Add(letter);
        }

        return pieces;
    }

    private XGraphics AddPage()
    {
        var page = document.AddPage();
        page.Size = PageSize.A4;
        return XGraphics.FromPdfPage(page);
    }

    private XFont FontOf(TextStyle style)
    {
        var key = (style.Size, style.IsBold);
        if (!fonts.TryGetValue(key, out var font))
            fonts[key] = font = EmbeddedFonts.Of(style.Size, style.IsBold);
        return font;
    }
}
