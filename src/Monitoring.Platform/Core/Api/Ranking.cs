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

    public int Compare(SortKey left, SortKey right)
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

    public List<T> Slice(List<T> items, int skip, int limit)
    {
        var start = Math.Clamp(skip, 0, items.Count);
        var count = Math.Min(limit, items.Count - start);
        if (count == 0)
            return [];

        if (start + count <= LargestHeap)
            return [.. First(items, start + count, this).Skip(start)];
        if (items.Count - start <= LargestHeap)
            return [.. First(items, items.Count - start, Reversed(this)).Reverse().Take(count)];
        return [.. items.OrderBy(keyOf, this).Skip(start).Take(count)];
    }

    private static Comparer<SortKey> Reversed(IComparer<SortKey> order) =>
        Comparer<SortKey>.Create((left, right) => order.Compare(right, left));

    private IEnumerable<T> First(List<T> items, int count, IComparer<SortKey> order)
    {
        var best = new PriorityQueue<T, SortKey>(count, Reversed(order));
        void Offer(T item)
        {
            if (best.Count < count)
                best.Enqueue(item, keyOf(item));
            else
                best.EnqueueDequeue(item, keyOf(item));
        }

        // A sample goes first. In a list that is in the opposite order, every item would otherwise enter the heap.
        for (var place = 0; place < items.Count; place += SampleStep)
            Offer(items[place]);
        for (var place = 0; place < items.Count; place++)
        {
            if (place % SampleStep != 0)
                Offer(items[place]);
        }

        return best.UnorderedItems.OrderBy(entry => entry.Priority, order).Select(entry => entry.Element);
    }
}
