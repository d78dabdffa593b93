using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

public sealed class CancellationTests
{
    [Theory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public void Every_reader_stops_at_its_next_read(string format) => AssertStops(Samples.ByFormat[format]);

    [Fact]
    public void A_long_search_for_the_encoding_stops() => AssertStops(Of(Csv(Bakery.Table(("name", "A"))) + new string('\n', 1 << 20)));

    /// <summary>Cancels during the first read after the format was recognised.</summary>
    private static void AssertStops(InputFile file)
    {
        using var source = new CancellationTokenSource();
        var reads = 0;
        var watched = file with { Open = () => new GuardedStream(file.Open(), CancelAtSecondRead) };

        Assert.ThrowsAny<OperationCanceledException>(() => ImportReader.Read([watched], new(), source.Token));
        Assert.Equal(2, reads);

        void CancelAtSecondRead(int bytes)
        {
            if (++reads == 2)
                source.Cancel();
        }
    }
}
