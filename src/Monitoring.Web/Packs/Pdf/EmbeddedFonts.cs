using System.Globalization;
using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace Monitoring.Web.Packs.Pdf;

/// <summary>Gives PDFsharp the typeface that is built into this assembly, so that a server needs no fonts of its own.</summary>
internal sealed class EmbeddedFonts : IFontResolver
{
    private const string Family = "Roboto";

    static EmbeddedFonts() => GlobalFontSettings.FontResolver = new EmbeddedFonts();

    public static XFont Of(double size, bool isBold) => new(Family, size, isBold ? XFontStyleEx.Bold : XFontStyleEx.Regular);

    /// <summary>The text on one line, with the replacement character (U+FFFD) in place of each that the font lacks.</summary>
    public static string Printable(string text, XFont font)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var letter in text.EnumerateRunes())
        {
            var category = Rune.GetUnicodeCategory(letter);
            if (category == UnicodeCategory.Format)
                continue;

            if (category is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator)
                printable.Append(' ');
            else if (GlyphHelper.GlyphIndexFromCodePoint(letter.Value, font) == 0)
                printable.Append(Rune.ReplacementChar.ToString());
            else
                printable.Append(letter.ToString());
        }

        // PDFsharp does not place a combining accent over its letter, so the two become one character where they can.
        return printable.ToString().Normalize();
    }

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new($"{Family}-{(bold ? "Bold" : "Regular")}");

    public byte[] GetFont(string faceName)
    {
        using var resource = typeof(EmbeddedFonts).Assembly.GetManifestResourceStream($"{faceName}.ttf")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
