using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Figures;

/// <summary>The figures that formulas use for one quarter: closing balances, twelve-month flows, and what is derived from them.</summary>
public sealed class FigureSet
{
    private static readonly double[] NoNumbers = [.. Enumerable.Repeat(Numbers.Unknown, Item.Stored.Length + Derived.All.Count)];

    private readonly double[] numbers = NoNumbers;
    private readonly ulong annualised;

    /// <summary>Null while <see cref="numbers"/> are exact.</summary>
    private decimal[]? amounts;

    internal FigureSet(Quarter period, Func<Quarter, Amounts?> reportedAt)
    {
        if (reportedAt(period) is not { } reported)
            return;

        numbers = [.. NoNumbers];
        foreach (var item in Item.Stored)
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
        Set(Item.LongTermDebt, reported.LongTermDebt);
        for (var i = 0; i < Derived.All.Count; i++)
        {
            var figure = Derived.All[i];
            var formula = figure.FormulaFor(this);
            if (formula.IsExactIn(this))
                numbers[figure.Index] = formula.NumberIn(this);
            else
                Set(figure, formula.ValueIn(this));
        }
    }

    private FigureSet(double[] numbers) => this.numbers = numbers;

    internal bool IsEmpty => numbers == NoNumbers;

    /// <summary>Whether doubles hold every figure, and add them, exactly: see <see cref="Numbers.IsWhole"/>.</summary>
    internal bool AreWhole => amounts is null;

    public decimal? this[Figure figure] =>
        !NumberOf(figure).IsKnown() ? null : amounts?[figure.Index] ?? AsAmount(NumberOf(figure));

    /// <summary>
    /// Whether the term rests on a shorter span scaled up, for want of the statements that would give twelve real months.
    /// </summary>
    public bool IsAnnualised(Term term) => annualised != 0 && term.Inputs.Any(item => (annualised & Bit(item)) != 0);

    /// <summary>Whether the item's twelve months come out below 0, which only filings that contradict each other can give.</summary>
    public bool IsContradictory(Item item) => NumberOf(item) < 0 && TwelveMonths.NeverNegative.Contains(item);

    internal double NumberOf(Figure figure) => numbers[figure.Index];

    /// <summary>A member's figures, translated. They are as exact as doubles are, which is enough for statistics.</summary>
    internal static FigureSet Of(KeptFigures kept, double closingRate, double averageRate)
    {
        var figures = new FigureSet([.. NoNumbers]);
        foreach (var item in Item.All)
        {
            var rate = item.IsFlow ? averageRate : closingRate;
            figures.numbers[item.Index] = item.IsMoney ? kept[item] * rate : kept[item];
        }

        foreach (var figure in Derived.All)
            figures.numbers[figure.Index] = figure.FormulaFor(figures).NumberIn(figures);
        return figures;
    }

    private static decimal AsAmount(double number) => number == (long)number ? (long)number : decimal.CreateSaturating(number);

    private static ulong Bit(Figure figure) => 1UL << figure.Index;

    private void Set(Figure figure, decimal? value)
    {
        if (value is not { } amount)
            return;
        var isWhole = Numbers.IsWhole(amount, out var whole);
        if (!isWhole)
            amounts ??= Array.ConvertAll(numbers, number => number.IsKnown() ? (long)number : 0m);
        numbers[figure.Index] = isWhole ? whole : (double)amount;
        amounts?[figure.Index] = amount;
    }
}
