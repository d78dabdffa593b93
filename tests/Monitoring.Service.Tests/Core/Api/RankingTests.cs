using Monitoring.Platform.Core.Api;

namespace Monitoring.Service.Tests.Core.Api;

public sealed class RankingTests
{
    private const int Count = 25_000;

    [Theory]
    [InlineData(0, 25)]
    [InlineData(9_990, 10)]
    [InlineData(12_000, 25)]
    [InlineData(20_000, 25)]
    [InlineData(Count - 10, 25)]
    [InlineData(Count, 25)]
    [InlineData(int.MaxValue, int.MaxValue)]
    [InlineData(0, int.MaxValue)]
    [InlineData(5, 0)]
    public void Any_stretch_is_that_of_the_whole_sorted_list(int skip, int limit)
    {
        var random = new Random(1);
        var items = Enumerable.Range(0, Count).Select(number => (Code: $"{number}", Value: random.Next(50))).ToList();
        var ranking = new Ranking<(string Code, int Value)>(item => new(Name: null, item.Value, 0, 0, item.Code), namesDescend: false);

        var sorted = items.OrderBy(item => item.Value).ThenBy(item => item.Code, StringComparer.Ordinal);
        Assert.Equal(sorted.Skip(skip).Take(limit), ranking.Slice(items, skip, limit));
    }

    [Fact]
    public void Names_that_descend_leave_equal_ones_in_the_order_of_their_codes()
    {
        List<(string Code, string Name)> items = [("1", "alfa"), ("3", "Beta"), ("2", "beta"), ("4", "Гама")];
        var ranking = new Ranking<(string Code, string Name)>(item => new(item.Name, 0, 0, 0, item.Code), namesDescend: true);

        Assert.Equal(["4", "2", "3", "1"], ranking.Slice(items, skip: 0, limit: 10).Select(item => item.Code));
    }
}
