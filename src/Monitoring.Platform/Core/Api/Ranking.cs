namespace Monitoring.Platform.Core.Api;

/// <summary>An item's place in a list. The fields are compared in turn, the least first.</summary>
/// <param name="Name">Compared as a person would, whatever its letter case. Null in all the keys of a list, or in none.</param>
/// <param name="Code">Compared by ordinal. With <paramref name="Last"/>, it tells every two items apart.</param>
internal readonly record struct SortKey(string? Name, double First, double Second, double Third, string Code, int Last = 0);

/// <summary>Gives a stretch of a long list in order, without sorting all of it.</summary>
/// <param name="namesDescend">True to go from Z to A.</param>
internal sealed class Ranking<T>(Func<T, SortKey> keyOf, bool namesDescend) : IComparer<SortKey>
{
    /// <summary>Beyond this many items, a partial sort of them all is quicker than a heap.</summary>
    private const int LargestHeap = 10_000;

    private const int SampleStep = 64;

    public int Compare(SortKey left, SortKey right) => Order(left, right);

    public List<T> Slice(List<T> items, int skip, int limit)
    {
        var start = Math.Clamp(skip, 0, items.Count);
        var count = Math.Min(limit, items.Count - start);
        if (count == 0)
            return [];

        if (start + count <= LargestHeap)
            return [.. Outermost(items, start + count, direction: 1).Skip(start)];
        if (items.Count - start <= LargestHeap)
            return [.. Outermost(items, items.Count - start, direction: -1).Reverse().Take(count)];
        return [.. items.OrderBy(keyOf, this).Skip(start).Take(count)];
    }

    private int Order(in SortKey left, in SortKey right)
    {
        var order = left.Name is null ? 0 : StringComparer.InvariantCultureIgnoreCase.Compare(left.Name, right.Name);
        if (order != 0)
            return namesDescend ? -order : order;

        order = left.First.CompareTo(right.First);
        if (order == 0)
            order = left.Second.CompareTo(right.Second);
        if (order == 0)
            order = left.Third.CompareTo(right.Third);
        if (order == 0)
            order = string.CompareOrdinal(left.Code, right.Code);
        return order != 0 ? order : left.Last.CompareTo(right.Last);
    }

    /// <summary>So many items from one end of the sorted list, the outermost first.</summary>
    /// <param name="direction">1 for its start, and -1 for its end.</param>
    private IEnumerable<T> Outermost(List<T> items, int count, int direction)
    {
        var innermostFirst = Comparer<SortKey>.Create((left, right) => direction * Order(right, left));
        var kept = new PriorityQueue<T, SortKey>(count, innermostFirst);
        SortKey innermost = default;
        void Offer(T item)
        {
            var key = keyOf(item);
            if (kept.Count < count)
                kept.Enqueue(item, key);
            else if (direction * Order(key, innermost) < 0)
                kept.DequeueEnqueue(item, key);
            else
                return;
            kept.TryPeek(out _, out innermost);
        }

        // A sample goes first. In a list that is in the opposite order, every item would otherwise enter the heap.
        for (var place = 0; place < items.Count; place += SampleStep)
            Offer(items[place]);
        for (var place = 0; place < items.Count; place++)
        {
            if (place % SampleStep != 0)
                Offer(items[place]);
        }

        return kept.UnorderedItems.OrderByDescending(entry => entry.Priority, innermostFirst).Select(entry => entry.Element);
    }
}
