using System.Globalization;
using Monitoring.Platform.Alerting.Packs;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>Writes a pack, and the e-mail that carries it, in the words that the pages use.</summary>
internal sealed class PackWriter : IPackWriter
{
    private const int LongestNameInFile = 40;

    /// <summary>PDFsharp shares its fonts across the process. One pack at a time also leaves a core for everyone else.</summary>
    private static readonly SemaphoreSlim OneAtATime = new(1);

    public async Task<PackMail> WriteAsync(BoardPack pack, PackLanguage language, CancellationToken cancellation)
    {
        // A culture that is set in an asynchronous method ends with it, so the caller keeps its own.
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = language == PackLanguage.Uk ? Cultures.Ukrainian : Cultures.English;

        await OneAtATime.WaitAsync(cancellation);
        try
        {
            return new PackMail(
                pack.Group, pack.Period, language, pack.AsOf, PackText.Title(pack), Paragraphs(pack), T("Unsubscribe"),
                FileName(pack, language), PackDocument.Write(pack, language.Word()));
        }
        finally
        {
            OneAtATime.Release();
        }
    }

    private static string[] Paragraphs(BoardPack pack) =>
    [
        PackText.Verdict(pack),
        string.Join('\n', PackSummary.Points(pack)),
        $"{PackText.Standing(pack)} {PackText.Instant(pack)}",
        T("The pack is attached as a PDF."),
    ];

    /// <summary>A download's name must be ASCII, so the group's name is left out unless it is.</summary>
    private static string FileName(BoardPack pack, PackLanguage language)
    {
        var isPlain = pack.Group.Length <= LongestNameInFile
            && pack.Group.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is ' ' or '-');
        var group = isPlain ? $"{pack.Group.Replace(' ', '-')}-" : "";
        return $"board-pack-{group}{pack.Period}-{language.Word()}.pdf";
    }
}
