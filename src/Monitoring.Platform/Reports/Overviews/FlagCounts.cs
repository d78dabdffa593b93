using Monitoring.Analysis.Checks;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Flagged">How many enterprises' scores rest on an open flag.</param>
/// <param name="ByKind">The same for each kind that occurs, by its id. An enterprise may count under several.</param>
public sealed record FlagCounts(int Flagged, IReadOnlyDictionary<string, int> ByKind)
{
    public static FlagCounts None { get; } = Count([]);

    internal static FlagCounts Count(IEnumerable<FlagSet> sets)
    {
        var flagged = sets.Where(set => !set.IsEmpty).ToList();
        var byKind = FlagKinds.All
            .Select(kind => KeyValuePair.Create(kind.Id(), flagged.Count(set => set.Has(kind))))
            .Where(entry => entry.Value > 0);
        return new(flagged.Count, byKind.ToDictionary());
    }
}
