using System.Runtime.InteropServices;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>
/// Doubles as <c>bytea</c>, which loads many times faster than JSON and keeps every bit. .NET runs little-endian on all our platforms.
/// </summary>
internal static class Packing
{
    public static byte[] Pack(double[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static double[] Unpack(byte[] bytes) => MemoryMarshal.Cast<byte, double>(bytes).ToArray();

    /// <returns>False if they do not fit.</returns>
    public static bool UnpackInto(byte[] bytes, Span<double> values) => MemoryMarshal.Cast<byte, double>(bytes).TryCopyTo(values);
}
