using Monitoring.Analysis.Checks;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Flagged">How many enterprises' scores rest on an open flag.</param>
/// <param name="ByKind">The same for each kind that occurs, by its id. An enterprise may count under several.</param>
public sealed record FlagCounts(int Flagged, IReadOnlyDictionary<string, int> ByKind)
{
    public static FlagCounts None { get; } = Count([]);

    /// <param name="flagged">How many enterprises have each set of flags that is not empty.</param>
    internal static FlagCounts Count(Dictionary<FlagSet, int> flagged)
    {
        var byKind = FlagKinds.All
            .Select(kind => KeyValuePair.Create(kind.Id(), flagged.Where(set => set.Key.Has(kind)).Sum(set => set.Value)))
            .Where(entry => entry.Value > 0);
        return new(flagged.Values.Sum(), byKind.ToDictionary());
    }
}
