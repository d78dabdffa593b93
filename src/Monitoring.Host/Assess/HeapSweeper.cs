namespace Monitoring.Host.Assess;

/// <summary>
/// Keeps a command's memory near to what it uses. What one step has held for seconds counts as old, and by itself the garbage collector
/// leaves the old until the heap has doubled or more. A small file never fills the slack, and pays nothing.
/// </summary>
internal static class HeapSweeper
{
    /// <summary>In bytes.</summary>
    private const long Slack = 200 << 20;

    private static readonly Lock Gate = new();
    private static long inUse;

    /// <summary>Call it when a step has let go of much.</summary>
    public static void SweepIfGrown()
    {
        lock (Gate)
        {
            if (GC.GetTotalMemory(forceFullCollection: false) < inUse + Slack)
                return;
            GC.Collect();
            inUse = GC.GetTotalMemory(forceFullCollection: false);
        }
    }
}
