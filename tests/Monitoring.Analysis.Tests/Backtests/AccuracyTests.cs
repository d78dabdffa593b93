using CsCheck;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Tests.Support;

namespace Monitoring.Analysis.Tests.Backtests;

public sealed class AccuracyTests
{
    [Fact]
    public void The_area_and_its_interval_are_those_of_counting_every_pair() =>
        Gen.Int[0, 12].Array[2, 40].Select(Gen.Int[4, 16].Array[2, 60]).Holds(sample =>
        {
            var (failed, survived) = sample;
            static double Wins(int failure, int survivor) => (Math.Sign(survivor - failure) + 1) / 2.0;
            double[] byFailure = [.. failed.Select(one => survived.Average(other => Wins(one, other)))];
            double[] bySurvivor = [.. survived.Select(other => failed.Average(one => Wins(one, other)))];
            var auc = byFailure.Average();
            var error = Math.Sqrt(
                new[] { byFailure, bySurvivor }.Sum(side => side.Sum(x => (x - auc) * (x - auc)) / (side.Length - 1) / side.Length));

            var accuracy = Of([.. failed.Select(x => (double)x)], [.. survived.Select(x => (double)x)]);

            Assert.Equal(auc, accuracy.Auc!.Value, 1e-12);
            Assert.Equal(1 / (1 + ((1 - auc) / auc * Math.Exp(1.959964 * error / (auc * (1 - auc))))), accuracy.AucLow ?? double.NaN, 1e-6);
        });

    [Fact]
    public void Both_rates_count_only_what_was_scored()
    {
        var accuracy = Of([1, 2, 30, 40, double.NaN], [2, 50, 60, 70, 80, double.NaN]);

        Assert.Equal((9, 4, 0.5, 0.2), (accuracy.Scored, accuracy.Failures, accuracy.HitRate, accuracy.FalseAlarmRate));
    }

    [Fact]
    public void A_hit_rate_never_spends_more_false_alarms_than_allowed_and_splits_no_tie()
    {
        var accuracy = Of([0, 1.5, 3, 30], [1, 2, 3, 3, 3, .. Enumerable.Repeat(20.0, 15)]);

        Assert.Equal([new(0.05, 0.5, 0.05, 1.5), new(0.1, 0.5, 0.05, 1.5), new HitRateAt(0.2, 0.5, 0.05, 1.5)], accuracy.HitRates);
    }

    [Fact]
    public void What_the_rows_cannot_tell_is_null()
    {
        Assert.Equal((null, null, 0), (Of([], [5]).Auc, Of([], [5]).HitRate, Of([], [5]).FalseAlarmRate));
        Assert.Equal((1, null), (Of([1, 2], [3, 4]).Auc, Of([1, 2], [3, 4]).AucLow));
        Assert.Equal((0.5, null), (Of([2], [1, 3]).Auc, Of([2], [1, 3]).AucHigh));
    }

    [Fact]
    public void A_long_curve_is_thinned_and_keeps_its_ends_and_area()
    {
        var random = new Random(1);
        double[] Draw(double shift) => [.. Enumerable.Range(0, 3000).Select(_ => random.NextDouble() + shift)];
        var accuracy = Of(Draw(0), Draw(0.3));
        var roc = accuracy.Roc;

        Assert.InRange(roc.Count, 50, 210);
        Assert.Equal((0, 0, 1, 1), (roc[0].FalseAlarmRate, roc[0].HitRate, roc[^1].FalseAlarmRate, roc[^1].HitRate));
        Assert.Equal(accuracy.Auc!.Value, roc.Zip(roc.Skip(1), (a, b) =>
            (b.FalseAlarmRate - a.FalseAlarmRate) * (a.HitRate + b.HitRate) / 2).Sum(), 0.002);
    }

    private static Accuracy Of(double[] failed, double[] survived) =>
        Accuracy.Of([.. failed.Select(score => new Trial(score, score <= 2, true)), .. survived.Select(
            score => new Trial(score, score <= 2, false))]);
}
