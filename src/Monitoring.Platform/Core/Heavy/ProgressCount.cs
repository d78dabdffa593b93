namespace Monitoring.Platform.Core.Heavy;

/// <summary>Counts things as they are done, from any thread, and reports the share to the heavy request that it was made in.</summary>
internal sealed class ProgressCount(HeavyStep step, long total)
{
    private readonly HeavyWork? work = HeavyWork.Current;
    private long done;

    /// <summary>Beyond the total it reports nothing, so that reading something again does not hide the step that asked for it.</summary>
    public void Add(int count = 1)
    {
        var counted = Interlocked.Add(ref done, count);
        if (counted <= total && total > 0)
            work?.Report(step, (double)counted / total);
    }
}
