using System.Diagnostics;
using System.Globalization;

namespace Monitoring.Benchmarks;

/// <summary>How long each of some requests took.</summary>
internal sealed class Timings(IEnumerable<double> seconds)
{
    private readonly double[] sorted = [.. seconds.Order()];

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var watch = Stopwatch.StartNew();
        await work();
        return watch.Elapsed.TotalSeconds;
    }

    /// <summary>One after another, after a few that are not counted, which let the code be compiled.</summary>
    public static async Task<Timings> OfAsync(int count, Func<int, Task> work)
    {
        var all = new List<double>();
        for (var i = 0; i < count + 3; i++)
            all.Add(await SecondsAsync(() => work(i)));
        return new(all.Skip(3));
    }

    public static void Report(FormattableString line) => Console.WriteLine(line.ToString(CultureInfo.InvariantCulture));

    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"median {Milliseconds(0.5):0} ms, p95 {Milliseconds(0.95):0} ms, p99 {Milliseconds(0.99):0} ms, of {sorted.Length}");

    private double Milliseconds(double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1] * 1_000;
}
