using Monitoring.Analysis;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>Makes the views that pass through it share their equal labels and lists, which are half of a view's size.</summary>
internal sealed class SharedLabels
{
    private readonly HashSet<string> labels = [];
    private readonly HashSet<IReadOnlyList<string>> tagLists = new(ByElements<string>());
    private readonly HashSet<IReadOnlyList<Quarter>> periodLists = new(ByElements<Quarter>());

    public EnterpriseView Share(EnterpriseView view) => view with
    {
        Sector = Share(view.Sector),
        Cohort = Share(labels, view.Cohort),
        Group = Share(view.Group),
        Currency = Share(view.Currency),
        Region = Share(view.Region),
        Tags = Share(tagLists, view.Tags),
        Periods = Share(periodLists, view.Periods),
    };

    private static T Share<T>(HashSet<T> seen, T value)
    {
        if (seen.TryGetValue(value, out var first))
            return first;
        seen.Add(value);
        return value;
    }

    private static EqualityComparer<IReadOnlyList<T>> ByElements<T>() => EqualityComparer<IReadOnlyList<T>>.Create(
        (left, right) => left!.SequenceEqual(right!), list => list.Aggregate(0, (hash, element) => HashCode.Combine(hash, element)));

    private string? Share(string? label) => label is null ? null : Share(labels, label);
}
