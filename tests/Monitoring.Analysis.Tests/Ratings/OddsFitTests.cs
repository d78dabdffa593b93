using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Ratings;

public sealed class OddsFitTests
{
    private const string Weak = "total_assets=1000 current_assets=200 equity=100 current_liabilities=800 net_profit=-50/12";
    private const string Strong = "total_assets=1000 current_assets=700 equity=600 current_liabilities=300 net_profit=50/12";

    [Fact]
    public void It_gives_each_kind_of_enterprise_its_failures_per_year_lived()
    {
        // Every enterprise files for two years, and those that fail do so after the second.
        var fit = Fit((Weak, 100, 40), (Strong, 200, 4));

        Assert.Equal((44, 600), (fit.Failures, fit.EnterpriseYears));
        Assert.Equal(0.20, fit.Odds!.ChanceAt(PointsOf(Weak)), 0.002);
        Assert.Equal(0.01, fit.Odds.ChanceAt(PointsOf(Strong)), 0.0002);
    }

    [Fact]
    public void It_needs_thirty_failures()
    {
        var fit = Fit((Weak, 100, 25), (Strong, 200, 4));
        Assert.Null(fit.Odds);
        Assert.Equal("It needs 30 failures of rated enterprises, and has 29.", fit.Reason);
    }

    [Theory]
    [InlineData(4, 40)]
    [InlineData(40, 0)]
    public void Failures_that_do_not_rise_steadily_as_points_fall_give_no_numbers(int weakFailures, int strongFailures)
    {
        var fit = Fit((Weak, 100, weakFailures), (Strong, 100, strongFailures));
        Assert.Equal((null, "no-fit"), (fit.Odds, fit.ReasonCode));
    }

    private static double PointsOf(string amounts) => 100 * Assess(amounts).Risk!.Rating.Score!.Value;

    private static OddsFit Fit(params (string Amounts, int Count, int Failed)[] kinds)
    {
        var firms = new List<Enterprise>();
        var failures = new Dictionary<string, DateOnly>();
        foreach (var (amounts, count, failed) in kinds)
        {
            for (var i = 0; i < count; i++)
            {
                var code = $"E{firms.Count}";
                firms.Add(Firm(code, At("2022Q4", amounts), At("2023Q4", amounts)));
                if (i < failed)
                    failures[code] = new DateOnly(2024, 6, 1);
            }
        }

        return OddsFit.Of(Observations.Of(new Engine(Policy.Default, Currency), firms, failures, Observations.UsualHorizon));
    }
}
