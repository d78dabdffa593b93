namespace Monitoring.Platform.Core.Storage;

internal static class Batching
{
    /// <summary>Groups the items, in order, into batches that stay within the limit. An item that is over the limit goes alone.</summary>
    public static IEnumerable<List<T>> InBatches<T>(this IEnumerable<T> items, Func<T, int> sizeOf, int limit)
    {
        var batch = new List<T>();
        var size = 0;
        foreach (var item in items)
        {
            if (batch.Count > 0 && size + sizeOf(item) > limit)
            {
                yield return batch;
                batch = [];
                size = 0;
            }

            batch.Add(item);
            size += sizeOf(item);
        }

        if (batch.Count > 0)
            yield return batch;
    }
}
