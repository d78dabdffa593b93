namespace Monitoring.Host.Assess;

/// <summary>
/// What a command reads stays in use until it ends, so early garbage collections free little, and stop every core while they move the rest.
/// </summary>
internal static class GarbageCollection
{
    /// <summary>In bytes, for small and for large objects.</summary>
    private const long SmallObjectBytes = 256 << 20, LargeObjectBytes = 24 << 20;

    /// <summary>Puts off the first collection, where memory is plentiful. It holds for the whole process.</summary>
    public static void Postpone()
    {
        if (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= 8 * SmallObjectBytes)
            GC.TryStartNoGCRegion(SmallObjectBytes + LargeObjectBytes, LargeObjectBytes);
    }
}
