using Monitoring.Import.Previews;
using Monitoring.Import.Values;

namespace Monitoring.Import.Captions;

/// <summary>A row of a report, and what <see cref="CaptionOutline"/> has made of it.</summary>
/// <param name="amounts">One for each column; null where there is no number. Empty for a heading or a title.</param>
internal sealed class CaptionRow(int number, string caption, decimal?[] amounts)
{
    public int Number => number;

    public string Caption => caption;

    public decimal?[] Amounts => amounts;

    public CaptionText Text { get; } = CaptionText.Of(caption);

    public bool IsHeading => amounts.Length == 0;

    /// <summary>The section that a column of its own names for the row.</summary>
    public string? Group { get; init; }

    /// <summary>The unit that a column of its own names for the row.</summary>
    public Measure? Measure { get; init; }

    /// <summary>One of its amounts, as written.</summary>
    public string? Sample { get; init; }

    public ReportSection Section { get; set; }

    /// <summary>The nearest heading above it, as written.</summary>
    public string? Heading { get; set; }

    public CaptionMeaning? Meaning { get; set; }

    /// <summary>Whether the mapping says to pass over it.</summary>
    public bool IsIgnored { get; set; }

    /// <summary>Whether its caption is known, but means something else in its section.</summary>
    public bool IsOutOfPlace { get; set; }

    /// <summary>What tells it from another row with the same caption, if there is one.</summary>
    public string? Under { get; set; }

    /// <param name="ranks">Of the rows that are read together with it.</param>
    public CaptionPreview Preview(BestRanks ranks) => new(PreviewLog.Shown(caption), UseAmong(ranks))
    {
        Row = number,
        Under = Under is null ? null : PreviewLog.Shown(Under),
        Item = Meaning?.Companion is Companion.TotalLiabilities or Companion.AssetsLessCurrentLiabilities ? null : Meaning?.Item.Id,
        Subtract = Meaning?.Signing is Signing.Reversed or Signing.Negative,
        Sample = Sample is null ? null : PreviewLog.Shown(Excerpt.Of(Sample) ?? ""),
    };

    private CaptionUse UseAmong(BestRanks ranks)
    {
        if (Meaning is not null)
            return ranks.UseOf(Meaning);
        return IsIgnored || IsOutOfPlace ? CaptionUse.Ignored : CaptionUse.Unknown;
    }
}
