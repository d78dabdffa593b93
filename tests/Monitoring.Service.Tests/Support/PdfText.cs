using System.Text.RegularExpressions;
using MimeKit;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;

namespace Monitoring.Service.Tests.Support;

/// <summary>A PDF as another library reads it back. Each page's text is in the order in which it was drawn, with single spaces.</summary>
/// <remarks>A table's row is drawn a line at a time, so the second lines of its cells follow all the first lines.</remarks>
/// <param name="RightEdge">How far to the right any letter reaches, in points.</param>
/// <param name="Fonts">The names of the fonts that its letters are in.</param>
public sealed partial record PdfText(IReadOnlyList<string> Pages, double RightEdge, IReadOnlyList<string> Fonts)
{
    public string All => string.Join(' ', Pages);

    public static PdfText Of(byte[] file)
    {
        using var document = PdfDocument.Open(file);
        var pages = document.GetPages().Select(page => page.Letters).ToList();
        var letters = pages.SelectMany(page => page).ToList();
        var fonts = letters.Select(letter => letter.FontName!).Distinct();
        return new(pages.ConvertAll(TextOf), letters.Max(letter => letter.EndBaseLine.X), [.. fonts]);
    }

    /// <summary>Asserts that the e-mail has one attachment, which is a PDF of that name.</summary>
    public static PdfText AttachedTo(MimeMessage mail, string fileName)
    {
        var attachment = Assert.IsType<MimePart>(Assert.Single(mail.Attachments));
        Assert.Equal((fileName, "application/pdf"), (attachment.FileName, attachment.ContentType.MimeType));
        using var file = new MemoryStream();
        attachment.Content!.DecodeTo(file);
        return Of(file.ToArray());
    }

    private static string TextOf(IReadOnlyList<Letter> letters)
    {
        var lines = letters.GroupBy(letter => letter.TextSequence, letter => letter.Value).Select(line => string.Concat(line));
        return Spaces().Replace(string.Join(' ', lines), " ");
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
