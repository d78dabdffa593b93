namespace Monitoring.Platform.Core.Caching;

/// <summary>For a sorted array that requests share, and that is therefore copied to be changed.</summary>
internal static class SortedArrays
{
    /// <summary>It compares only to find the places of the changes, and copies the rest in blocks.</summary>
    /// <param name="removed">Each is in the array.</param>
    /// <param name="added">In any order. Each sorts apart from all that stay.</param>
    public static T[] With<T>(this T[] sorted, IEnumerable<T> removed, IEnumerable<T> added, IComparer<T> order)
    {
        int PlaceOf(T item) => Array.BinarySearch(sorted, item, order) is var found && found >= 0 ? found : ~found;

        var additions = added.Order(order).Select(item => (Place: PlaceOf(item), Item: item, IsAdded: true)).ToList();
        var removals = removed.Select(item => (Place: PlaceOf(item), Item: item, IsAdded: false)).ToList();
        if (additions.Count + removals.Count == 0)
            return sorted;

        var result = new T[sorted.Length + additions.Count - removals.Count];
        var read = 0;
        var written = 0;
        foreach (var (place, item, isAdded) in additions.Concat(removals).OrderBy(change => change.Place))
        {
            Array.Copy(sorted, read, result, written, place - read);
            written += place - read;
            read = isAdded ? place : place + 1;
            if (isAdded)
                result[written++] = item;
        }

        Array.Copy(sorted, read, result, written, sorted.Length - read);
        return result;
    }
}
