using CsCheck;

namespace Monitoring.Analysis.Tests.Support;

internal static class Seeded
{
    /// <summary>CsCheck's own seed fixes only the first case, so each case is given one.</summary>
    public static void Holds<T>(this Gen<T> gen, Action<T> assert, int cases = 40)
    {
        for (var i = 1; i <= cases; i++)
            gen.Sample(assert, seed: new PCG(1, (ulong)i * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
    }
}
