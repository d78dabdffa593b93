using Monitoring.Analysis;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Packs.Pdf;
using Monitoring.Web.Text;
using PdfSharp.Drawing;

namespace Monitoring.Web.Packs;

/// <summary>The verdict with its reasons, what needs attention, and two charts.</summary>
internal sealed class FrontPage(BoardPack pack, PdfPages pages)
{
    private const int MostGaps = 5;
    private const double BoxHeight = 68;
    private const double BoxPadding = 12;

    private Risk? Risk => pack.Assessment?.Risk;

    public void Write()
    {
        pages.Write(pack.TenantName, TextStyle.Body with { Colour = Palette.Muted });
        pages.Write(pack.Group, TextStyle.Title);
        pages.Write(T("Board pack, {0}", Show.Period(pack.Period)), TextStyle.Heading);
        var isFinal = pack is { Lock: not null, HasChangedSinceLock: false };
        var standing = isFinal ? TextStyle.Cell : TextStyle.Cell with { IsBold = true, Colour = Palette.TextOf(Level.Watch) };
        pages.Write(PackText.Standing(pack), standing);
        pages.Write(PackText.Instant(pack), TextStyle.Note);

        WriteVerdict();
        WriteKeyFigures();
        WriteReasons();

        pages.WriteHeading(T("What needs attention"), keptWith: 30);
        foreach (var point in PackSummary.Points(pack))
            pages.WriteBullet(point, TextStyle.Body);
        WriteCharts();
    }

    private static string[] NameOf(Quarter period) => Show.Period(period).Split('\u00A0') is [.. var quarter, var year]
        ? [string.Join(' ', quarter), year]
        : [];

    private void WriteVerdict()
    {
        var level = Risk?.Rating.Level;
        pages.Y += 6;
        pages.MakeRoom(BoxHeight);
        pages.Graphics.DrawRectangle(new XSolidBrush(Palette.WashOf(level)), PdfPages.Left, pages.Y, PdfPages.Width, BoxHeight);

        var letter = new StyledText(Risk?.Rating.Grade ?? "?", new(40, Palette.TextOf(level), IsBold: true));
        pages.Draw(letter, PdfPages.Left + (BoxHeight / 2), pages.Y + 10, XStringAlignment.Center);

        StyledText[] texts = [new(PackText.Verdict(pack), new(12, Palette.Ink, IsBold: true)), new(AgainstYearBefore(), TextStyle.Body)];
        var lines = texts.SelectMany(text => pages.Wrap(text, PdfPages.Width - BoxHeight - BoxPadding)).ToList();
        var top = pages.Y + ((BoxHeight - lines.Sum(line => line.Style.LineHeight)) / 2);
        foreach (var line in lines)
        {
            pages.Draw(line, PdfPages.Left + BoxHeight, top);
            top += line.Style.LineHeight;
        }

        pages.Y += BoxHeight;
    }

    private string AgainstYearBefore()
    {
        if (pack.YearBefore?.Risk?.Rating is not { Grade: { } grade } before)
            return T("It has no rating for a year before.");

        var then = T("A year before, it had {0}, with {1} points.", grade, RatingText.Points(before.Score));
        return Risk?.Trend is { } trend ? $"{then} {T("Trend")}: {Sentences.Lower(RatingText.Name(trend))}." : then;
    }

    private void WriteKeyFigures()
    {
        if (pack.Assessment is not { Risk: { } risk } assessment)
            return;

        (string Name, string Value)[] tiles =
        [
            (T("Chance of failure"), Show.Chance(risk.ChanceOfFailure)),
            (RatingText.Name(KeyAmount.MoneyAtRisk), Show.Money(risk.MoneyAtRisk, pack.Currency)),
            (RatingText.Name(KeyAmount.Revenue), Show.Money(risk.Amounts.Revenue, pack.Currency)),
            (RatingText.Name(KeyAmount.NetProfit), Show.Money(risk.Amounts.NetProfit, pack.Currency)),
            (Names.Of(Derived.NetDebt.Id), Show.Money((double?)assessment.Figures[Derived.NetDebt.Id], pack.Currency)),
        ];

        pages.Y += 10;
        var width = PdfPages.Width / tiles.Length;
        foreach (var (place, tile) in tiles.Index())
        {
            var left = PdfPages.Left + (place * width);
            pages.Draw(new(tile.Name, TextStyle.Note), left, pages.Y);
            pages.Draw(new(tile.Value, new(12, Palette.Ink, IsBold: true)), left, pages.Y + TextStyle.Note.LineHeight + 1);
        }

        pages.Y += 28;
    }

    private void WriteReasons()
    {
        var reasons = Reasons();
        if (reasons.Count == 0)
            return;

        pages.WriteHeading(Risk?.Rating.Level == Level.Ok ? T("Why it is not higher") : T("Why"), keptWith: 30);
        foreach (var reason in reasons)
            pages.WriteBullet(reason, TextStyle.Body);
    }

    private List<string> Reasons()
    {
        if (Risk is { Rating.Grade: not null })
            return [.. (Risk.Reasons ?? []).Select(reason => Sentences.Of(reason.Message))];
        if (pack.Assessment is { } unrated)
            return Sentences.Of(unrated.Methods.GetValueOrDefault(Rating.MethodId)?.Why) is { } why ? [why] : [];

        var gaps = pack.Gaps.Take(MostGaps).Select(SentenceOf).ToList();
        if (pack.Gaps.Count > MostGaps)
            gaps.Add(T("Further causes: {0}. All are listed under “{1}”.", Show.Count(pack.Gaps.Count - MostGaps), DoubtsSection.Title));
        return gaps;
    }

    /// <summary>A gap's message has only the member's code, which a board may not know.</summary>
    private string SentenceOf(GroupGap gap)
    {
        var sentence = Sentences.Of(gap.UserMessage);
        return gap.Member is { } code && pack.NameOf(code) != code ? $"{pack.NameOf(code)}: {sentence}" : sentence;
    }

    private void WriteCharts()
    {
        if (pack.Quarters.Count < 2)
            return;

        PdfBar RatingBar(PackQuarter quarter) => new(
            NameOf(quarter.Period), quarter.Rating?.Score,
            quarter.Rating?.Grade is { } grade ? $"{grade} {Show.Number(quarter.Rating.Score * Rating.MostPoints, 0)}" : Show.Unknown,
            Palette.FillOf(quarter.Rating?.Level));

        var scale = PackScale.For(pack.Quarters.Select(quarter => quarter.NetProfit), pack.Currency, limit: 1000);
        PdfBar ProfitBar(PackQuarter quarter) => new(
            NameOf(quarter.Period), quarter.NetProfit, scale.Of(quarter.NetProfit),
            quarter.NetProfit < 0 ? Palette.FillOf(Level.Crisis) : Palette.Accent);

        pages.Y += 10;
        PdfBarChart.WriteSideBySide(
            pages,
            new PdfBarChart(T("Grade and points, of 100"), [.. pack.Quarters.Select(RatingBar)], Top: 1),
            new PdfBarChart(T("Net profit for twelve months, {0}", scale.Name), [.. pack.Quarters.Select(ProfitBar)]));
    }
}
