using System.Globalization;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;

namespace Monitoring.Analysis.Tests.Methods;

/// <summary>Each scale is written as its steps, best first: <c>&gt;0.1:1</c> gives 1 point above 0.1.</summary>
public sealed class KemarskaScaleTests
{
    private const string Losses = "≥0:.5 ≥-.05:.4 ≥-.1:.3 ≥-.15:.2 ≥-.2:.1";

    [Fact]
    public void Own_funds() => Check(KemarskaScales.OwnFunds, ">.1:1 ≥.05:.9 ≥0:.7 ≥-.05:.5 ≥-.1:.3 ≥-.15:.2 ≥-.2:.1");

    [Fact]
    public void Growth() => Check(KemarskaScales.Growth, ">1:1 ≥1:.9 ≥.95:.8 ≥.9:.7 ≥.85:.6 ≥.8:.5 ≥.75:.4 ≥.7:.3 ≥.65:.2 ≥.6:.1");

    [Fact]
    public void Net_margin() => Check(KemarskaScales.NetMargin, $">.2:1 >.15:.9 >.1:.8 >.05:.7 >0:.6 {Losses}");

    [Theory]
    [InlineData(0.08, ">.16:1 >.14:.9 >.12:.8 >.1:.7 >.08:.6 >.04:.5 >0:.4 ≥0:.3 ≥-.05:.2 ≥-.1:.1")]
    [InlineData(-0.08, ">.1:1 >.05:.9 >0:.8 ≥0:.7 ≥-.04:.6 ≥-.08:.5 ≥-.1:.4 ≥-.12:.3 ≥-.14:.2 ≥-.16:.1")]
    [InlineData(0, ">.1:1 >.05:.9 >0:.8 ≥0:.7")]
    public void Operating_margin(double industry, string steps) => Check(x => KemarskaScales.OperatingMargin(x, industry), steps);

    [Theory]
    [InlineData(0.05, 0.10, ">.1:1 >.075:.9 >.05:.8 >.025:.7 >0:.6")]
    [InlineData(0.26, 0.12, ">.26:1 >.19:.9 >.12:.8 >.06:.7 >0:.6")]
    [InlineData(-0.02, 0.04, ">.04:1 >.02:.9 >0:.8")]
    public void Return_on_equity(double inflation, double deposits, string steps) =>
        Check(x => KemarskaScales.ReturnOnEquity(x, new YearRates(inflation, deposits)), $"{steps} {Losses}");

    [Theory]
    [InlineData(double.PositiveInfinity, 1)]
    [InlineData(1.2, 1)]
    [InlineData(1.1999, 0.9)]
    [InlineData(1.1, 0.9)]
    [InlineData(1.0999, 0.8)]
    [InlineData(1.0001, 0.8)]
    [InlineData(1, 0.7)]
    [InlineData(0.3001, 0.0001)]
    [InlineData(0.3, 0)]
    [InlineData(0.2999, 0)]
    public void Cash_cover(double x, double points) => Assert.Equal(points, KemarskaScales.CashCover(x), 12);

    [Theory]
    [InlineData(1.0001, 1)]
    [InlineData(1, 0.9)]
    [InlineData(0.1001, 0.0001)]
    [InlineData(0.1, 0)]
    [InlineData(0.0999, 0)]
    public void Payables_growth(double x, double points) => Assert.Equal(points, KemarskaScales.PayablesGrowth(x), 12);

    private static void Check(Func<double, double> scale, string written)
    {
        var steps =
            written.Split(' ').Select(step => (Strict: step[0] == '>', Bound: Number(step[1..], 0), Points: Number(step, 1))).ToList();
        double Expected(decimal x) => (double)steps.Find(step => step.Strict ? x > step.Bound : x >= step.Bound).Points;

        foreach (var (_, bound, _) in steps)
        {
            Assert.All([bound - 1e-8m, bound, bound + 1e-8m], x => Assert.Equal((x, Expected(x)), (x, scale((double)x))));
            Assert.All([-1e-13, 1e-13], noise => Assert.Equal(Expected(bound), scale((double)bound + noise)));
        }

        Assert.Equal([1, 0, double.NaN], new[] { double.PositiveInfinity, double.NegativeInfinity, double.NaN }.Select(scale));
    }

    private static decimal Number(string step, int part) => decimal.Parse(step.Split(':')[part], CultureInfo.InvariantCulture);
}
