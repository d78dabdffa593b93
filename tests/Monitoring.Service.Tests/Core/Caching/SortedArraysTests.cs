using Monitoring.Platform.Core.Caching;

using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Core.Caching;

public sealed class SortedArraysTests
{
    [Fact]
    public void Any_changes_give_what_sorting_afresh_would()
    {
        var random = new Random(1);
        int[] sorted = [];
        for (var round = 0; round < 300; round++)
        {
            var removed = sorted.Where(_ => random.Next(4) == 0).Reverse().ToList();
            var staying = sorted.Except(removed).ToList();
            var added = Enumerable.Range(0, random.Next(8)).Select(_ => random.Next(30)).Except(staying).ToList();

            sorted = sorted.With(removed, added, Comparer<int>.Default);

            Assert.Equal(staying.Concat(added).Order(), sorted);
        }
    }
}
