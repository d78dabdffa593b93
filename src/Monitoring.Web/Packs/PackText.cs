using System.Globalization;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Packs.Pdf;
using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>The words and cells that several parts of a pack share.</summary>
internal static class PackText
{
    public static string Title(BoardPack pack) => T("Board pack, {0}: {1}", Show.Period(pack.Period), pack.Group);

    public static string Time(DateTimeOffset instant) =>
        instant.UtcDateTime.ToString("d MMM yyyy, HH:mm:ss 'UTC'", CultureInfo.CurrentCulture);

    public static string Instant(BoardPack pack) => T("Everything is as it stood on {0}.", Time(pack.AsOf));

    public static string Standing(BoardPack pack)
    {
        if (pack.Lock is not { } locking)
            return T("Draft: the quarter is not locked, so its figures may still change.");

        var locked = T("The quarter was locked on {0} by {1}.", Time(locking.At), Names.Who(locking.By.Name));
        var changed = T("The group's figures or rating have changed since. A lock holds no rates, ownership, policy or other quarters.");
        return pack.HasChangedSinceLock ? $"{locked} {changed}" : locked;
    }

    public static string StandingInBrief(BoardPack pack) => pack switch
    {
        { Lock: null } => T("Draft"),
        { HasChangedSinceLock: true } => T("Changed since the lock"),
        _ => T("Locked|quarter"),
    };

    public static string Verdict(BoardPack pack) => pack.Assessment?.Risk?.Rating switch
    {
        null => T("The group cannot be consolidated for this quarter, so it has no rating."),
        { Grade: null } => T("The group's statement is not enough for a rating."),
        var rating => T(
            "The group's grade is {0}: {1}, with {2} points out of 100.", rating.Grade, Sentences.Lower(RatingText.Meaning(rating.Grade)),
            RatingText.Points(rating.Score)),
    };

    /// <summary>A member's name, or its code if it is not among the pack's members.</summary>
    public static string NameOf(this BoardPack pack, string code) =>
        pack.Members.FirstOrDefault(member => member.Subject.Code == code)?.Subject.Name ?? code;

    /// <summary>The code stands under the name, since two members may share a name, and the font may lack its letters.</summary>
    public static PdfCell Cell(PackSubject subject) => subject.Code is null
        ? PdfCell.Bold(T("The group"))
        : new PdfCell(new StyledText(subject.Name, TextStyle.Cell)).WithNote(subject.Code == subject.Name ? null : subject.Code);

    /// <summary>Such as "C (61.2)", in the colour of its level.</summary>
    public static PdfCell Cell(Mark? rating) => rating?.Grade is { } grade
        ? PdfCell.Bold($"{grade}\u00A0({RatingText.Points(rating.Score)})", Palette.TextOf(rating.Level))
        : Show.Unknown;
}
