using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Packs.Pdf;

namespace Monitoring.Web.Packs;

/// <summary>The board pack's PDF, in the current culture. Its first page can be read alone, and the rest is the evidence.</summary>
internal static class PackDocument
{
    public static byte[] Write(BoardPack pack, string language)
    {
        using var pages = new PdfPages(PackText.Title(pack), language);
        new FrontPage(pack, pages).Write();
        new FiguresSection(pack, pages).Write();
        new MembersSection(pack, pages).Write();
        new MovesSection(pack, pages).Write();
        new CovenantsSection(pack, pages).Write();
        new CasesSection(pack, pages).Write();
        new DoubtsSection(pack, pages).Write();
        new BasisSection(pack, pages).Write();

        var footer = $"{PackText.StandingInBrief(pack)} · {PackText.Time(pack.AsOf)} · {PackText.Title(pack)}";
        return pages.Finish(footer, (number, count) => T("Page {0} of {1}", number, count));
    }
}
