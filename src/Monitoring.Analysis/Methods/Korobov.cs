using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Methods;

/// <summary>Five ratios against the enterprise's own best of the last five years. It has no grades.</summary>
internal sealed class Korobov() : OwnMethod("korobov", "Against its own best", "Korobov")
{
    private const int RatiosNeeded = 3;
    private const int StatementsNeeded = 2;
    private const int Window = 20;

    private static readonly Ratio[] Ratios =
        [Ratio.ReturnOnAssets, Ratio.OperatingMargin, Ratio.CurrentAssetTurnover, Ratio.Autonomy, Ratio.CurrentRatio];

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        var window = subject.Timeline.Filed(subject.Period - (Window - 1), subject.Period);
        var mean = default(Mean);
        foreach (var ratio in Ratios)
        {
            var best = double.NegativeInfinity;
            foreach (var quarter in window)
                best = double.IsFinite(quarter[ratio]) ? Math.Max(best, quarter[ratio]) : best;

            var value = subject[ratio];
            var points = !double.IsFinite(value) ? value.Clamped() : best.IsAbove(0) ? (value / best).Clamped() : 0;
            mean.Add(points);
            why?.Add(ratio, points, null, null, NoPeers("best", best));
        }

        why?.Weigh(null, 1);
        if (window.Length >= StatementsNeeded && mean.Count >= RatiosNeeded)
            return Graded(mean.Value);
        why?.Reason = window.Length < StatementsNeeded
            ? new("short-history", "It needs two statements within five years.")
            : Reason.FewParts("ratios", mean.Count, RatiosNeeded);
        return Verdict.None;
    }
}
