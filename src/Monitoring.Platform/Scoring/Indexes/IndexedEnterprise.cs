using Monitoring.Analysis;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>An enterprise as the index holds it.</summary>
/// <param name="slot">A small number that is its own in this index, and in every index that is made from this one.</param>
/// <param name="readAt">The sequence number of the snapshot that it was read from.</param>
internal sealed class IndexedEnterprise(EnterpriseView view, int slot, long readAt)
{
    /// <summary>This object, its view, and the references to it.</summary>
    private const int FixedBytes = 210;

    private string? searchText;

    public static Comparer<IndexedEnterprise> ByCode { get; } =
        Comparer<IndexedEnterprise>.Create((left, right) => string.CompareOrdinal(left.Code, right.Code));

    public string Code { get; } = view.Code;

    public EnterpriseView View => view;

    public int Slot => slot;

    public long ReadAt => readAt;

    public bool HasStatements => view.Periods.Count > 0;

    /// <summary>Its code and name count twice, since a search keeps a folded copy. Its labels and periods are shared.</summary>
    public long Bytes => FixedBytes + (2 * (Footprint.Of(Code) + Footprint.Of(view.Name)));

    /// <param name="folded">A search, as <see cref="SearchText.Fold"/> gives it.</param>
    public bool Matches(string folded)
    {
        searchText ??= SearchText.Of(Code, view.Name);
        return searchText.Contains(folded, StringComparison.Ordinal);
    }

    /// <summary>The place among its periods of the last one up to that quarter, or -1.</summary>
    /// <param name="period">Null for no limit.</param>
    public int PlaceUpTo(Quarter? period)
    {
        var periods = view.Periods;
        var place = periods.Count - 1;
        while (place >= 0 && periods[place] > period)
            place--;
        return place;
    }
}
