using Monitoring.Analysis.Statements;
using Monitoring.Import.Previews;

namespace Monitoring.Import.Captions;

/// <summary>Says which of a sheet's captions give way to another, for the preview and the notes.</summary>
internal sealed class BestRanks(IEnumerable<CaptionMeaning?> meanings)
{
    private readonly Dictionary<Item, int> best = meanings.OfType<CaptionMeaning>()
        .Where(meaning => meaning.Companion == Companion.None)
        .GroupBy(meaning => meaning.Item)
        .ToDictionary(rivals => rivals.Key, rivals => rivals.Min(meaning => meaning.Rank));

    public CaptionUse UseOf(CaptionMeaning meaning)
    {
        if (meaning.Companion != Companion.None)
            return CaptionUse.Checked;
        return meaning.Rank > best.GetValueOrDefault(meaning.Item, meaning.Rank) ? CaptionUse.Outranked : CaptionUse.Read;
    }
}
