using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Previews;

namespace Monitoring.Import.Captions;

/// <summary>Tells the sender which captions of a sheet were not read.</summary>
internal static class CaptionNotes
{
    private const int MaxListed = 60;

    public static UnreadableFileException NoneKnown(IEnumerable<CaptionRow> rows) => new(
        Formats.Unknown,
        UserMessage.Of(
            "no-known-captions",
            $"No caption is known as an item: {Listed(rows.Take(5))}. "
            + $"Say what they mean on the import page, or in a file for --mapping."));

    public static void Report(string file, IReadOnlyList<CaptionRow> rows, BestRanks ranks, Intake intake)
    {
        var unknown = rows.Where(row => row is { Meaning: null, IsIgnored: false, IsOutOfPlace: false, Caption.Length: > 0 }).ToList();
        if (unknown.Count > 0)
        {
            var message = UserMessage.Of("unknown-captions", $"These captions are not known, and were not used: {Listed(unknown)}.");
            intake.Notice(file, "unknown-captions", message);
        }

        var outOfPlace = rows.Where(row => row.IsOutOfPlace).ToList();
        if (outOfPlace.Count > 0)
        {
            var message = UserMessage.Of(
                "captions-out-of-place",
                $"These rows were not used, because they mean something else in their part of the report: {Listed(outOfPlace)}.");
            intake.Notice(file, "unused-captions", message);
        }

        var outranked = rows.Where(row => row.Meaning is { IsMapped: true } meaning && ranks.UseOf(meaning) == CaptionUse.Outranked)
            .ToList();
        if (outranked.Count > 0)
        {
            var message = UserMessage.Of(
                "mapped-captions-outranked",
                $"These mapped captions were not added, because another row gives the whole item: {Listed(outranked)}. "
                + $"To add them, map that row to the item too.");
            intake.Report(new(Severity.Notice, "mapping-not-used", message) { File = file });
        }
    }

    private static List<string> Listed(IEnumerable<CaptionRow> rows)
    {
        var captions = rows.Select(row => $"'{Excerpt.Of(row.Caption)}'").Distinct().Take(MaxListed + 1).ToList();
        return captions.Count > MaxListed ? [.. captions.Take(MaxListed), "…"] : captions;
    }
}
