using Monitoring.Analysis.Messages;

namespace Monitoring.Import.Tables;

/// <summary>Says why none of a table's first rows is a header.</summary>
internal static class MissingHeader
{
    private static readonly UserMessage Figures = UserMessage.Of(
        "known-amount-headers", "items such as total_assets, or line codes such as 1300.");

    public static UnreadableFileException Explain(List<HeadRow> head)
    {
        if (head.Exists(row => row.HasBareOldCodes))
            return new(
                "ambiguous-codes",
                UserMessage.Of(
                    "old-codes-without-form",
                    "The columns look like line codes from before 2013, which Forms 1 and 2 share. "
                    + "Say which form each is from: F1_280, F2_035."));
        if (head.Find(row => row.HasKeys) is not { } keyed)
            return new(
                Formats.Unknown,
                UserMessage.Of(
                    "no-header",
                    $"No header was found. A table needs a row that names its columns: enterprise, period, and {Figures}"));

        var unknown = keyed.Cells.Where(cell => cell.Length > 0 && Heading.Of(cell) is not FieldHeading).Take(5)
            .Select(cell => $"'{Excerpt.Of(cell)}'").ToList();
        var message = unknown.Count == 0
            ? UserMessage.Of(
                "no-amount-columns",
                $"Row {keyed.Number} names the enterprise and the period, but no amount that is known. "
                + $"Head the amounts with {Figures}")
            : UserMessage.Of(
                "unknown-amount-columns",
                $"Row {keyed.Number} names the enterprise and the period, but no amount that is known: "
                + $"{unknown}. Head the amounts with {Figures}");
        return new(Formats.Unknown, message);
    }
}
