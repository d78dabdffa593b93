using System.Runtime.CompilerServices;

namespace Monitoring.Platform.Core.Caching;

/// <summary>Estimates of the bytes that things take on the heap of a 64-bit process.</summary>
internal static class Footprint
{
    public const long Megabyte = 1_024 * 1_024;

    public const int Reference = 8;

    /// <summary>What an array or a string takes besides its elements.</summary>
    private const int Header = 24;

    public static long Of(string? text) => text is null ? 0 : Header + (sizeof(char) * (long)text.Length);

    /// <summary>The array alone, without what its elements refer to.</summary>
    public static long Of<T>(T[] array) => Header + (Unsafe.SizeOf<T>() * (long)array.Length);
}
