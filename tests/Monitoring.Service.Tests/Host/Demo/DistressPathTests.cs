using Monitoring.Analysis;
using Monitoring.Host.Demo;

namespace Monitoring.Service.Tests.Host.Demo;

/// <summary>The demo must have something to show in whichever season it is started.</summary>
public sealed class DistressPathTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(4, 1)]
    [InlineData(3, 2)]
    [InlineData(1, 3)]
    public void The_holding_has_two_in_crisis_one_sliding_and_one_recovered(int season, int seed)
    {
        var last = new Quarter(2025, season);
        var warnings = Generated.Warnings(Dataset.Holding(last, seed), Dataset.HoldingPeers(last, seed));
        var subsidiaries = warnings.Where(scores => scores.Key.StartsWith("GEN-H", StringComparison.Ordinal)).ToList();

        Assert.Equal(["GEN-H10", "GEN-H14"], subsidiaries.Where(scores => scores.Last().InCrisis).Select(scores => scores.Key));
        Assert.InRange(warnings["GEN-H08"].ElementAt(^5).Score - warnings["GEN-H08"].Last().Score, 0.25, 1);
        Assert.Contains(warnings["GEN-H06"], quarter => quarter.InCrisis);
        Assert.InRange(warnings["GEN-H06"].Last().Score, 0.7, 1);
        Assert.InRange(subsidiaries.Count(scores => scores.Last().Score >= 0.7), 8, 12);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 2)]
    public void The_regulator_sees_about_a_tenth_in_crisis_one_sector_in_a_downturn_and_some_recovered(int season, int seed)
    {
        var warnings = Generated.Warnings(Dataset.Regulator(new(2025, season), seed: seed));
        var latest = warnings.Select(scores => scores.Last()).ToList();

        Assert.InRange(latest.Count(quarter => quarter.InCrisis), 50, 150);
        var stricken = latest.GroupBy(quarter => quarter.Cohort)
            .Where(cohort => cohort.Average(quarter => quarter.InCrisis ? 1 : 0) >= 0.25);
        Assert.Equal(["41"], stricken.Select(cohort => cohort.Key));
        Assert.InRange(warnings.Count(scores => scores.Any(quarter => quarter.InCrisis) && scores.Last().Score >= 0.7), 15, 100);
    }
}
