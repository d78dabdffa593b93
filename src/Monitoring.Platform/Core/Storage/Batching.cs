namespace Monitoring.Platform.Core.Storage;

internal static class Batching
{
    /// <summary>In order, as many together as stay within the limit. One that is larger by itself goes alone.</summary>
    public static IEnumerable<List<T>> InBatches<T>(this IEnumerable<T> items, Func<T, int> sizeOf, int limit)
    {
        var (bundle, size) = (new List<T>(), 0);
        foreach (var item in items)
        {
            if (bundle.Count > 0 && size + sizeOf(item) > limit)
            {
                yield return bundle;
                (bundle, size) = ([], 0);
            }

            bundle.Add(item);
            size += sizeOf(item);
        }

        if (bundle.Count > 0)
            yield return bundle;
    }
}
