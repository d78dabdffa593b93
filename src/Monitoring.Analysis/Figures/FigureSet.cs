using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Figures;

/// <summary>The figures that formulas use for one quarter: closing balances, twelve-month flows, and what is derived from them.</summary>
public sealed class FigureSet
{
    private readonly decimal[] values = [];
    private readonly ulong annualised;
    private ulong known;

    internal FigureSet(Quarter period, Func<Quarter, Amounts?> reportedAt)
    {
        if (reportedAt(period) is not { } reported)
            return;

        values = new decimal[Item.All.Length + Derived.All.Count];
        foreach (var item in Item.All)
        {
            var value = reported[item];
            if (value is not null && item.IsFlow && reported.MonthsOf(item) != 12)
            {
                var exact = TwelveMonths.Of(item, period, reportedAt);
                value = exact ?? value * 12 / reported.MonthsOf(item);
                annualised |= exact is null ? Bit(item) : 0;
            }

            Set(item, value ?? (item.IsZeroIfAbsent ? 0 : null));
        }

        Set(Item.NoncurrentAssets, reported.NoncurrentAssets);
        Set(Item.NoncurrentLiabilities, reported.NoncurrentLiabilities);
        for (var i = 0; i < Derived.All.Count; i++)
            Set(Derived.All[i], Derived.All[i].Compute(this));
    }

    internal bool IsEmpty => known == 0;

    public decimal? this[Figure figure] => (known & Bit(figure)) != 0 ? values[figure.Index] : null;

    /// <summary>
    /// Whether the term rests on a shorter span scaled up, for want of the statements that would give twelve real months.
    /// </summary>
    public bool IsAnnualised(Term term) => annualised != 0 && term.Inputs.Any(item => (annualised & Bit(item)) != 0);

    private static ulong Bit(Figure figure) => 1UL << figure.Index;

    private void Set(Figure figure, decimal? value)
    {
        if (value is not { } amount)
            return;
        values[figure.Index] = amount;
        known |= Bit(figure);
    }
}
