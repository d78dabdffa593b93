using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Figures.Derived;
using static Monitoring.Analysis.Methods.BasisValue;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Analysis.Methods;

/// <summary>A weighted sum of quotients, most often with a grey zone between two bounds.</summary>
internal sealed class Discriminant(string id, string name, string source, Grade[] grades, Discriminant.Factor[] factors)
    : OwnMethod(id, name, source, grades)
{
    private Discriminant(string id, string name, string source, double distress, double safe, Factor[] factors)
        : this(id, name, source, WithGreyZone(distress, safe), factors)
    {
    }

    private double Constant { get; init; }

    /// <summary>The models that Avdiushchenko reviews.</summary>
    public static Discriminant[] Reviewed() =>
    [
        new("altman_1968", "Altman Z, listed companies", "Altman 1968", 1.81, 2.675, Altman(MarketCap, 1.2, 1.4, 3.3, 0.6, 1)),
        new("altman_1983", "Altman Z′, private companies", "Altman 1983", 1.23, 2.90, Altman(Equity, 0.717, 0.847, 3.107, 0.420, 0.998)),
        new("taffler", "Taffler's model", "Taffler, textbook form", 0.2, 0.3,
        [
            new(0.53, PretaxProfit, CurrentLiabilities), new(0.13, CurrentAssets, Liabilities), new(0.18, CurrentLiabilities, TotalAssets),
            new(0.16, Revenue, TotalAssets),
        ]),
        new("davydova_belikov", "Davydova and Belikov's model", "Davydova and Belikov, textbook form", 0.18, 0.32,
        [
            new(8.38, WorkingCapital, TotalAssets), new(1, NetProfit, Equity), new(0.054, Revenue, TotalAssets),
            new(0.63, NetProfit, Revenue - OperatingProfit),
        ]),
        new("tereshchenko", "Tereshchenko's model", "Tereshchenko, textbook form", 1, 2,
        [
            new(1.5, NetProfit + Depreciation, Liabilities), new(0.08, TotalAssets, Liabilities), new(10, NetProfit, TotalAssets),
            new(5, NetProfit, Revenue), new(0.3, Inventories, Revenue), new(0.1, Revenue, TotalAssets),
        ]),
    ];

    /// <summary>Two more models that lenders use. Zmijewski's index is negated, so that higher is better.</summary>
    public static Discriminant[] Further() =>
    [
        new("altman_1995", "Altman Z″, private non-manufacturers", "Altman 1995, from secondary sources", 1.1, 2.6,
        [
            new(6.56, WorkingCapital, TotalAssets), new(3.26, RetainedEarnings, TotalAssets), new(6.72, Ebit, TotalAssets),
            new(1.05, Equity, Liabilities),
        ]),
        new("zmijewski", "Zmijewski's model", "Zmijewski 1984, from secondary sources",
            [new Grade("safe", Level.Ok).From(0), new Grade("distress", Level.Crisis)],
            [new(4.513, NetProfit, TotalAssets), new(-5.679, Liabilities, TotalAssets), new(-0.004, CurrentAssets, CurrentLiabilities)])
        {
            Constant = 4.336,
        },
    ];

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        var figures = subject.Figures;
        var score = Constant;
        if (Constant != 0)
            why?.AddBasis(NoPeers("constant", Constant));
        for (var index = 0; index < factors.Length; index++)
        {
            var (weight, top, bottom) = factors[index];
            var value = Ratio.Divide(top.NumberIn(figures), bottom.NumberIn(figures));
            score += weight * value;
            if (why is null)
                continue;

            var reason = value.IsKnown() ? null : Reason.Missing(figures, top, bottom) ?? Reason.NotPositive(bottom.ToString());
            why.Add(
                $"x{index + 1}", $"{top.AsOperand()} / {bottom.AsOperand()}", value, weight * value, reason, null,
                NoPeers("coefficient", weight));
            why.Uses(subject, top, bottom);
            why.Reason ??= reason;
        }

        why?.Reason = Reason.Missing(figures, factors.SelectMany(factor => new[] { factor.Top, factor.Bottom })) ?? why.Reason;
        return Graded(score);
    }

    private static Grade[] WithGreyZone(double distress, double safe) =>
        [new Grade("safe", Level.Ok).Above(safe), new Grade("grey", Level.Watch).From(distress), new Grade("distress", Level.Crisis)];

    private static Factor[] Altman(Term ownFunds, params double[] weights) =>
    [
        new(weights[0], WorkingCapital, TotalAssets), new(weights[1], RetainedEarnings, TotalAssets), new(weights[2], Ebit, TotalAssets),
        new(weights[3], ownFunds, Liabilities), new(weights[4], Revenue, TotalAssets),
    ];

    internal sealed record Factor(double Weight, Term Top, Term Bottom);
}
