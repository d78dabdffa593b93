namespace Monitoring.Host.Assess;

/// <summary>
/// What a command reads stays in use until it ends, so early garbage collections free little, and stop every core while they move the rest.
/// </summary>
internal static class Headroom
{
    /// <summary>In bytes, for small and for large objects.</summary>
    private const long Small = 256 << 20, Large = 24 << 20;

    /// <summary>Puts off the first collection, where memory is plentiful. It holds for the whole process.</summary>
    public static void Reserve()
    {
        if (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= 8 * Small)
            GC.TryStartNoGCRegion(Small + Large, Large);
    }
}
