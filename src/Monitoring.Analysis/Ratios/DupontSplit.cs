using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Ratios;

/// <summary>One of the three ratios whose product is the return on equity.</summary>
/// <param name="Effect">Its part of the year's change in the return on equity. Null unless both years have a split.</param>
public sealed record DupontFactor(string Id, double? Value, double? YearBefore, double? Effect);

/// <summary>DuPont's split of the return on equity into the net margin, the asset turnover and the equity multiplier.</summary>
/// <param name="ReturnOnEquity">The product of the factors. Null, with a reason, if one of them is not a number.</param>
/// <param name="YearBefore">That product a year before.</param>
public sealed record DupontSplit(double? ReturnOnEquity, double? YearBefore, IReadOnlyList<DupontFactor> Factors) : Reasoned
{
    private static readonly Ratio[] Ratios = [Ratio.NetMargin, Ratio.AssetTurnover, Ratio.EquityMultiplier];

    internal static DupontSplit Of(Subject subject)
    {
        var now = Array.ConvertAll(Ratios, ratio => subject[ratio]);
        var before = Array.ConvertAll(Ratios, ratio => subject.YearBefore[ratio]);
        var factors = Ratios.Select((ratio, factor) => new DupontFactor(
            ratio.Id, now[factor].FiniteOrNull(), before[factor].FiniteOrNull(), EffectOf(factor, now, before).FiniteOrNull()));
        return new DupontSplit(ProductOf(now), ProductOf(before), [.. factors])
        {
            Why = Ratios.Select(subject.ReasonFor).FirstOrDefault(reason => reason is not null),
        };
    }

    private static double? ProductOf(double[] factors) => (factors[0] * factors[1] * factors[2]).FiniteOrNull();

    /// <summary>
    /// The factor's effect, averaged over every order in which the three could have changed (its Shapley value). The effects add up
    /// to the whole change, and none depends on the order in which the factors are listed.
    /// </summary>
    private static double EffectOf(int factor, double[] now, double[] before)
    {
        var second = (factor + 1) % 3;
        var third = (factor + 2) % 3;
        var sameYear = (now[second] * now[third]) + (before[second] * before[third]);
        var mixedYears = (now[second] * before[third]) + (before[second] * now[third]);
        return (now[factor] - before[factor]) * ((sameYear / 3) + (mixedYears / 6));
    }
}
